package dev.latchkey.provider.database;

import dev.latchkey.model.app.App;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.GrantId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.session.Grant;
import dev.latchkey.model.session.SignedIn;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The usual refresh in one statement, where a transaction would take seven round trips. It changes nothing unless the
 * token is the current one of a grant with no key, resource or organization, its user is live, and so is its session unless the grant is offline. Such a
 * grant's tokens need nothing more from the database, whose failure after the commit would leave the token spent.
 */
@Singleton
public class PlainRefresh {
    /** It locks the session before the grant, as everything else does. */
    private static final String ROTATE = """
            WITH u AS (
                SELECT users.*, sessions.expires_at > $6 AS session_is_live FROM sessions JOIN users ON users.id = sessions.user_id
                WHERE sessions.app_id = $1 AND sessions.id = $2 AND impersonation IS NULL
                  AND NOT banned AND (users.expires_at IS NULL OR users.expires_at > $6) AND %s
                FOR NO KEY UPDATE OF sessions
            ), g AS (
                UPDATE grants SET generation = generation + 1, rotated_at = $6 FROM u
                WHERE grants.id = $3 AND session_id = $2 AND generation = $4 AND client_id IS NOT DISTINCT FROM $5
                  AND NOT terms ? 'key' AND coalesce(terms -> 'resources', '[]') = '[]' AND organization_id IS NULL
                  AND (offline OR session_is_live)
                RETURNING grants.*
            ), s AS (
                UPDATE sessions SET last_active_at = CASE WHEN offline THEN last_active_at ELSE $6 END,
                    expires_at = CASE WHEN offline THEN expires_at
                        ELSE least(authenticated_at + $7::integer * interval '1 second', $8) END,
                    kept_until = CASE WHEN offline THEN greatest(kept_until, $9) ELSE kept_until END
                FROM g WHERE sessions.id = $2 RETURNING sessions.*
            )
            SELECT g.*, 0 AS session, s.*, 0 AS holder, u.* FROM g, s, u""".formatted(SessionCleanups.NONE);

    private final Sql sql;

    PlainRefresh(Sql sql) {
        this.sql = sql;
    }

    public record Rotated(SignedIn holder, Grant grant) {}

    /** The client is null for the App's own sign-in API. */
    public Optional<Rotated> rotate(
            App app, SessionId session, GrantId grant, int generation, @Nullable ClientId client, Instant now) {
        return sql.one(
                row -> new Rotated(
                        new SignedIn(
                                app,
                                UserRepository.user(row.after("holder")),
                                SessionRepository.session(row.after("session"))),
                        GrantRepository.grant(row)),
                ROTATE,
                app.id(),
                session,
                grant,
                generation,
                client,
                now,
                app.settings().sessionSeconds(),
                now.plusSeconds(app.settings().sessionIdleSeconds()),
                now.plus(Grant.OFFLINE_IDLE));
    }
}
