package dev.latchkey.provider.database;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;

/** Deletes rows whose time is up, a small batch at a time, so that no statement holds many locks. */
@Singleton
public class ExpiredRows {
    private static final List<String> TABLES = List.of(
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
            "imports");
    private static final int BATCH = 500;

    private final Sql sql;

    ExpiredRows(Sql sql) {
        this.sql = sql;
    }

    /** Whether more may be left. */
    public boolean deleteSome(Instant now) {
        boolean more = false;
        for (String table : TABLES) {
            more |= deleteSome(table, "expires_at", now);
        }
        return deleteSome("sessions", "greatest(expires_at, kept_until)", now) || more;
    }

    public boolean deleteSomeEvents(Instant createdBy) {
        return deleteSome("events", "created_at", createdBy);
    }

    private boolean deleteSome(String table, String column, Instant upTo) {
        String batch =
                "SELECT ctid FROM " + table + " WHERE " + column + " <= $1 LIMIT " + BATCH + " FOR UPDATE SKIP LOCKED";
        return sql.update("DELETE FROM " + table + " WHERE ctid = ANY(ARRAY(" + batch + "))", upTo) == BATCH;
    }
}
