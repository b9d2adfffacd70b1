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
                                    "spent_ids",
                                    "pushed_requests",
                                    "device_codes",
                                    "registration_tokens",
                                    "api_keys",
                                    "stranger_mails",
                                    "imports")
                            .map(name -> new Table(name, "expires_at")),
                    Stream.of(
                            // One that waits out a suspension may be older than the log's life.
                            new Table("webhook_deliveries", "expires_at", "status <> 'pending'"),
                            new Table("sessions", "greatest(expires_at, kept_until)")))
            .toList();

    private final Cascade cascade;
    private final Transactions transactions;

    ExpiredRows(Cascade cascade, Transactions transactions) {
        this.cascade = cascade;
        this.transactions = transactions;
    }

    /** It has an index on the time. */
    public record Table(String name, String time, String condition) {
        Table(String name, String time) {
            this(name, time, "true");
        }
    }

    /** Deletes the oldest or the newest of the rows up to this time, and says whether more may be left. */
    public boolean deleteSome(Table table, Instant upTo, boolean newest) {
        return transactions.get(() -> {
            cascade.beginBatch();
            return cascade.deleteSomeUnlocked(
                    table.name(),
                    table.condition() + " AND " + table.time() + " <= $1 ORDER BY " + table.time()
                            + (newest ? " DESC" : ""),
                    upTo);
        });
    }
}
