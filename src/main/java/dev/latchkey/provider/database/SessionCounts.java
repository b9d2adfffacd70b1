package dev.latchkey.provider.database;

import static dev.latchkey.provider.database.SessionRepository.DEVICE_IN_USE;

import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.session.Grant;
import dev.latchkey.model.session.Session;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;

/** Counts the sessions that users see in their lists, leaving out impersonations. */
@Singleton
public class SessionCounts {
    private final Sql sql;

    SessionCounts(Sql sql) {
        this.sql = sql;
    }

    /**
     * Some of the user's other sessions that do not fit under the cap beside this one, being those that were used least lately.
     * None while a clean-up waits, since the rows then do not tell which are live.
     */
    public List<SessionId> beyondCap(Session newest, long cap, int limit) {
        Where others = Where.ofUser(newest.userId())
                .and("id <> ? AND impersonation IS NULL", newest.id())
                .and("(expires_at > ? OR " + DEVICE_IN_USE + ")", newest.createdAt(), newest.createdAt())
                .and("NOT EXISTS (SELECT FROM cleanups WHERE subject IN (?, ?))", newest.appId(), newest.userId());
        String query = """
                SELECT id FROM sessions %s
                ORDER BY greatest(last_active_at, CASE WHEN cookie_digest IS NULL THEN kept_until - %s::bigint * interval '1 second' END) DESC, serial DESC
                OFFSET %s LIMIT %s""".formatted(
                others.sql(), others.bind(Grant.OFFLINE_IDLE.toSeconds()), others.bind(cap - 1), others.bind(limit));
        return sql.list(row -> row.value("id", SessionId::new), query, others.parameters());
    }

    /** The most sessions that any of the users has who signed in to the Account's Apps last. To ask all would read every session. */
    public long mostOfRecentUsers(AccountId account, Instant now) {
        Where live = Where.inAccount(account).and("deleted_at IS NULL");
        String time = live.bind(now);
        return sql.one(
                        row -> row.number("most"),
                        """
                SELECT coalesce(max((
                    SELECT count(*) FROM sessions WHERE user_id = recent.user_id AND impersonation IS NULL
                      AND (expires_at > %s OR %s) AND %s)), 0) AS most
                FROM (SELECT DISTINCT user_id FROM (
                    SELECT e.user_id FROM (SELECT id FROM apps %s ORDER BY created_at DESC LIMIT 1000) a, LATERAL (
                        SELECT user_id, created_at FROM events WHERE app_id = a.id AND type = 'session.created' ORDER BY created_at DESC LIMIT 50) e
                    ORDER BY e.created_at DESC LIMIT 50) sign_ins) recent""".formatted(time, DEVICE_IN_USE.replace("?", time), SessionCleanups.EXISTS, live.sql()),
                        live.parameters())
                .orElseThrow();
    }
}
