package dev.latchkey.model.account;

import dev.latchkey.model.text.InvalidValue;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The most that a quota allows. No limit is the largest number, so a comparison needs no special case. */
public record QuotaLimit(long most) {
    public static final QuotaLimit UNLIMITED = new QuotaLimit(Long.MAX_VALUE);

    /** The largest whole number that JavaScript reads exactly. */
    private static final long MAX = (1L << 53) - 1;

    private static final List<String> UNITS = List.of("bytes", "KiB", "MiB", "GiB", "TiB");
    private static final Pattern AMOUNT = Pattern.compile("([0-9]{1,16})(?:([kmgt])ib)?");

    public static QuotaLimit of(long most) {
        return new QuotaLimit(most);
    }

    /** Reads "unlimited", a whole number, or for bytes a size such as "8GiB". */
    public static QuotaLimit parse(AccountQuota quota, String text) {
        String word = text.toLowerCase(Locale.ROOT);
        if (word.equals("unlimited")) {
            return UNLIMITED;
        }
        boolean bytes = quota == AccountQuota.STORED_IMPORTS;
        // With no session at all, a sign-in would succeed and leave nobody signed in.
        int least = quota == AccountQuota.SESSIONS_PER_USER ? 1 : 0;
        Matcher amount = AMOUNT.matcher(word);
        if (amount.matches() && (bytes || amount.group(2) == null)) {
            int shift = amount.group(2) == null ? 0 : 10 * ("kmgt".indexOf(amount.group(2)) + 1);
            long number = Long.parseLong(amount.group(1));
            if (number >= least && number <= MAX >> shift) {
                return of(number << shift);
            }
        }
        throw new InvalidValue("needs " + (bytes ? "a size such as 500MiB or 8GiB" : "a whole number from " + least)
                + ", or unlimited, for " + quota.wireName() + ", not '" + text + "'");
    }

    public boolean isUnlimited() {
        return most == Long.MAX_VALUE;
    }

    public boolean allows(long use) {
        return use <= most;
    }

    /** What {@link #parse} reads. */
    public String text() {
        return isUnlimited() ? "unlimited" : Long.toString(most);
    }

    static String size(long bytes) {
        int unit = Math.min(UNITS.size() - 1, (63 - Long.numberOfLeadingZeros(Math.max(1, bytes))) / 10);
        BigDecimal amount =
                BigDecimal.valueOf(bytes).divide(BigDecimal.valueOf(1L << (10 * unit)), 1, RoundingMode.DOWN);
        return amount.stripTrailingZeros().toPlainString() + " " + UNITS.get(unit);
    }
}
