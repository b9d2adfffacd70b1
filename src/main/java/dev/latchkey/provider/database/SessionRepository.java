package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.session.Grant;
import dev.latchkey.model.session.Impersonation;
import dev.latchkey.model.session.Session;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.user.Identifier;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

@Singleton
public class SessionRepository {
    /** Of two columns with one name, the first is read. */
    private static final String SELECT =
            "SELECT " + SessionCleanups.EXPIRES_AT + " AS expires_at, * FROM sessions WHERE " + SessionCleanups.EXISTS;

    private static final String BY_ID = SELECT + " AND app_id = $1 AND id = $2";

    /** A device's session is there for its one grant, so it counts for as long as that may be refreshed. */
    static final String DEVICE_IN_USE =
            "(cookie_digest IS NULL AND kept_until > ? AND EXISTS (SELECT FROM grants WHERE session_id = sessions.id AND offline))";

    private final Sql sql;

    SessionRepository(Sql sql) {
        this.sql = sql;
    }

    public void insert(Session session) {
        sql.update(
                """
                INSERT INTO sessions (id, app_id, user_id, methods, ip_address, user_agent, created_at, authenticated_at,
                    last_active_at, expires_at, impersonation, organization_id)
                VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11::text::jsonb, $12)""",
                session.id(),
                session.appId(),
                session.userId(),
                session.methods(),
                session.ipAddress(),
                session.userAgent(),
                session.createdAt(),
                session.authenticatedAt(),
                session.lastActiveAt(),
                session.expiresAt(),
                Sql.document(session.impersonation()),
                session.organizationId());
    }

    public Optional<Session> find(AppId app, SessionId id) {
        return sql.one(SessionRepository::session, BY_ID, app, id);
    }

    public CompletableFuture<Optional<Session>> lookUp(AppId app, SessionId id) {
        return sql.lookUpOne(sql.ownerOf(app), SessionRepository::session, BY_ID, app, id);
    }

    public Optional<Session> findByCookie(AppId app, Digest cookie) {
        return sql.one(SessionRepository::session, SELECT + " AND app_id = $1 AND cookie_digest = $2", app, cookie);
    }

    public List<ClientId> clientsOf(Session session) {
        return sql.list(
                row -> row.value("client", ClientId::new),
                "SELECT unnest(client_ids) AS client FROM sessions WHERE app_id = $1 AND id = $2",
                session.appId(),
                session.id());
    }

    /** True for the first browser to ask for a session that none holds. */
    public boolean reserveForBrowser(Session session) {
        return 1
                == sql.update(
                        "UPDATE sessions SET cookie_digest = id WHERE app_id = $1 AND id = $2 AND cookie_digest IS NULL",
                        session.appId(),
                        session.id());
    }

    /** Locks the session, unless it has ended or has another cookie by now. */
    public boolean lockWithCookie(Session session, Digest cookie) {
        return sql.one(
                        row -> true,
                        "SELECT 1 FROM sessions WHERE app_id = $1 AND id = $2 AND cookie_digest = $3 FOR NO KEY UPDATE",
                        session.appId(),
                        session.id(),
                        cookie)
                .isPresent();
    }

    /** Voids the session's cookie, and what was begun in it: its codes, its approvals of devices and a change of address. */
    public void voidCookieAndPending(Session session) {
        sql.update("""
                WITH codes AS (DELETE FROM authorization_codes WHERE app_id = $1 AND session_id = $2
                ), approvals AS (DELETE FROM device_codes WHERE app_id = $1 AND session_id = $2
                ), tied AS (DELETE FROM challenges WHERE app_id = $1 AND session_id = $2)
                UPDATE sessions SET cookie_digest = CASE WHEN cookie_digest IS NOT NULL THEN id END, reclaims = reclaims + 1
                WHERE app_id = $1 AND id = $2""", session.appId(), session.id());
    }

    public void setCookie(Session session, Digest cookie) {
        sql.update(
                "UPDATE sessions SET cookie_digest = $3 WHERE app_id = $1 AND id = $2",
                session.appId(),
                session.id(),
                cookie);
    }

    public void setOrganization(Session session, @Nullable OrganizationId organization) {
        sql.update(
                "UPDATE sessions SET organization_id = $3 WHERE app_id = $1 AND id = $2",
                session.appId(),
                session.id(),
                organization);
    }

    /** False if the session has ended meanwhile. */
    public boolean renew(Session session) {
        return 1
                == sql.update(
                        """
                UPDATE sessions SET methods = $3, ip_address = $4, user_agent = $5, authenticated_at = $6,
                    last_active_at = $6, expires_at = $7, organization_id = $8
                WHERE app_id = $1 AND id = $2 AND expires_at > $6""",
                        session.appId(),
                        session.id(),
                        session.methods(),
                        session.ipAddress(),
                        session.userAgent(),
                        session.authenticatedAt(),
                        session.expiresAt(),
                        session.organizationId());
    }

    /** Taken before any of its grants is changed, in the order in which deleting the session takes them. */
    public Optional<Session> lock(AppId app, SessionId id) {
        return sql.one(SessionRepository::session, BY_ID + " FOR NO KEY UPDATE", app, id);
    }

    public void recordUse(Session session) {
        sql.update(
                "UPDATE sessions SET last_active_at = $3, expires_at = $4 WHERE app_id = $1 AND id = $2 AND expires_at > $3",
                session.appId(),
                session.id(),
                session.lastActiveAt(),
                session.expiresAt());
    }

    /** Keeps the row of an offline grant's session for as long as the grant may be used. */
    public void keepFor(Grant grant) {
        sql.update(
                "UPDATE sessions SET kept_until = greatest(kept_until, $3) WHERE app_id = $1 AND id = $2",
                grant.appId(),
                grant.sessionId(),
                grant.idleEnd());
    }

    /**
     * Ends a browser's session, and keeps of it only what its offline grants need. It does nothing and returns false if
     * there is no such grant, or if the session is a device's, whose one purpose is its grant. Call it with the session locked.
     */
    public boolean endButKeepOfflineGrants(Session session) {
        return sql.one(row -> true, """
                WITH ended AS (
                    UPDATE sessions SET expires_at = 'epoch', ip_address = NULL, user_agent = NULL
                    WHERE app_id = $1 AND id = $2 AND cookie_digest IS NOT NULL
                      AND EXISTS (SELECT FROM grants WHERE session_id = $2 AND offline)
                    RETURNING id
                ), online AS (DELETE FROM grants USING ended WHERE session_id = ended.id AND NOT offline
                ), tied AS (DELETE FROM challenges USING ended WHERE session_id = ended.id)
                SELECT 1 FROM ended""", session.appId(), session.id()).isPresent();
    }

    public Page<Session> pageLive(AppId app, UserId user, Instant now, PageRequest request) {
        return sql.page(
                row -> {
                    Session session = session(row);
                    Instant end = row.time("ends_at");
                    return session.activeAt(session.lastActiveAt(), now.isBefore(end) ? end : row.time("kept_until"));
                },
                "(SELECT *, " + SessionCleanups.EXPIRES_AT + " AS ends_at FROM sessions WHERE " + SessionCleanups.EXISTS
                        + ") sessions",
                Where.inApp(app).and("user_id = ? AND (ends_at > ? OR " + DEVICE_IN_USE + ")", user, now, now),
                request);
    }

    /** Any so many of them, live or not, in the order in which they must be locked. */
    public List<Session> someOf(AppId app, UserId user, int limit) {
        return sql.list(
                SessionRepository::session,
                "SELECT * FROM (" + SELECT + " AND app_id || '' = $1 AND user_id = $2 LIMIT $3) few ORDER BY id",
                app,
                user,
                limit);
    }

    public boolean anyLiveFrom(AppId app, Identifier identifier, IpAddress address, Instant now) {
        return sql.one(row -> true, """
                SELECT 1 FROM users u JOIN sessions ON sessions.user_id = u.id
                WHERE u.app_id = $1 AND (u.email = $2 OR u.username = $2) AND ip_address = $3 AND %s > $4
                LIMIT 1""".formatted(SessionCleanups.EXPIRES_AT), app, identifier, address, now)
                .isPresent();
    }

    /** Across the Apps of the actor's Account: the live ones that a client has joined. */
    public List<Session> impersonationsWithClients(TextValue actor, Instant now) {
        return sql.list(SessionRepository::session, """
                SELECT * FROM sessions
                WHERE impersonation IS NOT NULL AND impersonation ->> 'actor' = $1 AND expires_at > $2 AND client_ids <> '{}'""", actor, now);
    }

    /** Across the Apps of the actor's Account. Returns those in which there were any. */
    public List<AppId> expireImpersonations(TextValue actor, Instant now) {
        return sql.list(row -> row.value("app_id", AppId::new), """
                WITH ended AS (
                    UPDATE sessions SET expires_at = 'epoch'
                    WHERE impersonation IS NOT NULL AND impersonation ->> 'actor' = $1 AND expires_at > $2 RETURNING app_id)
                SELECT DISTINCT app_id FROM ended""", actor, now);
    }

    public boolean delete(AppId app, SessionId id) {
        return sql.update("DELETE FROM sessions WHERE app_id = $1 AND id = $2", app, id) == 1;
    }

    static Session session(Columns row) {
        return new Session(
                row.value("id", SessionId::new),
                row.value("app_id", AppId::new),
                row.value("user_id", UserId::new),
                row.list("methods", name -> WireName.parse(AuthMethod.class, name)),
                row.optional("ip_address", IpAddress::new),
                row.optional("user_agent", text -> text),
                row.time("created_at"),
                row.time("authenticated_at"),
                row.time("last_active_at"),
                row.time("expires_at"),
                row.optionalDocument("impersonation", Impersonation.class),
                row.optional("organization_id", OrganizationId::new),
                row.integer("reclaims"));
    }
}
