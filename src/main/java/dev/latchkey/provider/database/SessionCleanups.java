package dev.latchkey.provider.database;

import dev.latchkey.model.cleanup.Cleanup;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.session.Session;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A clean-up that ends or shortens sessions holds from its commit on, since every query of a session applies the conditions
 * here. Its batches then make the rows say the same. The index that those queries probe is nearly always empty.
 */
@Singleton
public class SessionCleanups {
    private static final String WAITING =
            "FROM cleanups c WHERE c.subject IN (sessions.app_id, sessions.user_id) AND c.app_id = sessions.app_id";

    private static final String ENDS_IT =
            "c.kind = 'sessions' AND sessions.serial < c.id AND sessions.id IS DISTINCT FROM c.details ->> 'except'";

    /** A session that has been used since got its end from the settings of that time. */
    private static final String SHORTENED = """
            CASE WHEN c.kind = 'lifetimes' AND sessions.last_active_at <= c.created_at THEN least(
                sessions.authenticated_at + (c.details ->> 'session_seconds')::integer * interval '1 second',
                sessions.last_active_at + (c.details ->> 'idle_seconds')::integer * interval '1 second') END""";

    private static final String SPARES_IT =
            "c.details @> '{\"spares_offline_grants\": true}' AND sessions.cookie_digest IS NOT NULL";

    /** The session's row is not as good as deleted. */
    static final String EXISTS = "NOT EXISTS (SELECT " + WAITING + " AND " + ENDS_IT + " AND NOT (" + SPARES_IT + "))";

    static final String EXPIRES_AT = "least(sessions.expires_at, (SELECT min(CASE WHEN " + ENDS_IT
            + " THEN 'epoch' ELSE " + SHORTENED + " END) " + WAITING + "))";

    /** The session's row can be taken at its word. */
    static final String NONE = "NOT EXISTS (SELECT " + WAITING + ")";

    private final Sql sql;
    private final Cascade cascade;

    SessionCleanups(Sql sql, Cascade cascade) {
        this.sql = sql;
        this.cascade = cascade;
    }

    /** A session as it was before its ending. */
    public record Ended(Session session, boolean hasClients) {}

    /** Leaves out those whose rows are kept for their offline grants and have been dealt with. */
    public List<Ended> lockEnded(Cleanup ending, int limit) {
        String owner = ending.subject().equals(ending.appId().value()) ? "app_id" : "user_id";
        return sql.list(
                row -> new Ended(SessionRepository.session(row), row.flag("has_clients")),
                "SELECT *, client_ids <> '{}' AS has_clients FROM sessions WHERE " + owner + " = $2 AND (SELECT "
                        + ENDS_IT + " AND NOT (" + SPARES_IT
                        + " AND sessions.expires_at = 'epoch') FROM cleanups c WHERE c.id = $1) LIMIT $3 FOR UPDATE",
                ending.id(),
                ending.subject(),
                limit);
    }

    /** Whether a session that would be live has been ended by a clean-up that has yet to announce it. */
    public boolean isUnannounced(Session session, Instant now) {
        return sql.one(
                        row -> true,
                        "SELECT 1 FROM sessions WHERE app_id = $1 AND id = $2 AND expires_at > $3 AND EXISTS (SELECT "
                                + WAITING + " AND " + ENDS_IT + ")",
                        session.appId(),
                        session.id(),
                        now)
                .isPresent();
    }

    /** Says whether some are left for another batch. Those no longer look live, so they are not announced again. */
    public boolean deleteSome(List<SessionId> ids) {
        boolean more = cascade.deleteSome("sessions", "id = ANY($1)", ids);
        if (more) {
            sql.update("UPDATE sessions SET expires_at = 'epoch' WHERE id = ANY($1) AND expires_at <> 'epoch'", ids);
        }
        return more;
    }

    /** Applies lower limits to the sessions after the clean-up's position. Returns the next position, or nothing at the end. */
    public Optional<String> shortenSome(Cleanup lifetimes, int limit) {
        List<String> ids = sql.list(
                row -> row.text("id"),
                "SELECT id FROM sessions WHERE app_id = $1 AND id > $2 ORDER BY app_id, id LIMIT $3",
                lifetimes.appId(),
                lifetimes.position(),
                limit);
        sql.update(
                "UPDATE sessions SET expires_at = " + SHORTENED
                        + " FROM cleanups c WHERE c.id = $1 AND sessions.id = ANY($2) AND sessions.expires_at > "
                        + SHORTENED,
                lifetimes.id(),
                ids);
        return ids.size() < limit ? Optional.empty() : Optional.of(ids.get(limit - 1));
    }
}
