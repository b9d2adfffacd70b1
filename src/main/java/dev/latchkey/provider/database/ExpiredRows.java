package dev.latchkey.provider.database;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** Deletes rows whose time is up, a small batch at a time, so that no statement holds many locks. */
@Singleton
public class ExpiredRows {
    public static final Table EVENTS = new Table("events", "created_at");

    /** Those whose rows say when they expire. */
    public static final List<Table> TABLES = Stream.concat(
                    Stream.of(
                                    "sign_in_attempts",
                                    "challenges",
                                    "authorization_codes",
                                    "revoked_tokens",
                                    "passkey_ceremonies",
                                    "social_trips",
                                    "devices",
                                    "webhook_deliveries",
                                    "spent_ids",
                                    "pushed_requests",
                                    "device_codes",
                                    "registration_tokens",
                                    "api_keys",
                                    "imports")
                            .map(name -> new Table(name, "expires_at")),
                    Stream.of(new Table("sessions", "greatest(expires_at, kept_until)")))
            .toList();

    private final Cascade cascade;
    private final Transactions transactions;

    ExpiredRows(Cascade cascade, Transactions transactions) {
        this.cascade = cascade;
        this.transactions = transactions;
    }

    /** It has an index on the time. */
    public record Table(String name, String time) {}

    /** Deletes the oldest or the newest of the rows up to this time, and says whether more may be left. */
    public boolean deleteSome(Table table, Instant upTo, boolean newest) {
        return transactions.get(() -> {
            cascade.beginBatch();
            return cascade.deleteSomeUnlocked(
                    table.name(), table.time() + " <= $1 ORDER BY " + table.time() + (newest ? " DESC" : ""), upTo);
        });
    }
}
