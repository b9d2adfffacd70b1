package dev.latchkey.model.account;

import dev.latchkey.model.text.WireName;
import java.util.Locale;

/** What an Account may have or do, across all its Apps. */
public enum AccountQuota implements WireName {
    APPS(1_000, "Apps"),
    MAIL_TO_STRANGERS(1_000, "mails to strangers a day"),
    /** In bytes. */
    STORED_IMPORTS(4L << 30, "of stored imports"),
    WAITING_DELIVERIES(100_000, "waiting deliveries"),
    SESSIONS_PER_USER(1_000, "sessions per user"),
    /** In estimated milliseconds of one core. */
    IMPORTED_HASH_COST(1_500, "to check an imported password hash");

    private final long shipped;
    private final String noun;

    AccountQuota(long shipped, String noun) {
        this.shipped = shipped;
        this.noun = noun;
    }

    /** The limit where the operator has set none. */
    public QuotaLimit shipped() {
        return QuotaLimit.of(shipped);
    }

    /** Such as "1,000" or "4 GiB". */
    public String amount(long value) {
        return this == STORED_IMPORTS
                ? QuotaLimit.size(value)
                : String.format(Locale.ROOT, this == IMPORTED_HASH_COST ? "%,d ms" : "%,d", value);
    }

    /** Such as "1,000 Apps". */
    public String describe(long value) {
        return amount(value) + " " + noun;
    }
}
