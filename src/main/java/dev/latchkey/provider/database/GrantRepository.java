package dev.latchkey.provider.database;

import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.GrantId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.session.Grant;
import dev.latchkey.model.session.GrantTerms;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

@Singleton
public class GrantRepository {
    private static final String BY_ID = "SELECT * FROM grants WHERE app_id = $1 AND id = $2";

    private final Sql sql;

    GrantRepository(Sql sql) {
        this.sql = sql;
    }

    /** Also notes its client on the session, which must tell that client of its end. */
    public void insert(Grant grant) {
        sql.update(
                """
                WITH noted AS (
                    UPDATE sessions SET client_ids = client_ids || $4::text
                    WHERE app_id = $2 AND id = $3 AND $4 <> ALL(client_ids) AND $4 IS NOT NULL)
                INSERT INTO grants (id, app_id, session_id, client_id, terms, generation, created_at, rotated_at,
                    organization_id, offline)
                VALUES ($1, $2, $3, $4, $5::text::jsonb, $6, $7, $8, $9, $10)""",
                grant.id(),
                grant.appId(),
                grant.sessionId(),
                grant.clientId(),
                Json.write(grant.terms()),
                grant.generation(),
                grant.createdAt(),
                grant.rotatedAt(),
                grant.organizationId(),
                grant.offline());
    }

    public Optional<Grant> find(AppId app, GrantId id) {
        return sql.one(GrantRepository::grant, BY_ID, app, id);
    }

    public CompletableFuture<Optional<Grant>> lookUp(AppId app, GrantId id) {
        return sql.lookUpOne(sql.ownerOf(app), GrantRepository::grant, BY_ID, app, id);
    }

    /** Returns their ids. */
    public List<GrantId> deleteOf(AppId app, UserId user, ClientId client) {
        return sql.list(
                row -> row.value("id", GrantId::new),
                "DELETE FROM grants g USING sessions s WHERE g.session_id = s.id AND s.app_id = $1 AND s.user_id = $2 AND g.client_id = $3 RETURNING g.id",
                app,
                user,
                client);
    }

    /** Moves on from this generation. Of several calls at once, one gets the result. */
    public Optional<Grant> rotate(AppId app, GrantId id, int generation, Instant now) {
        return sql.one(GrantRepository::grant, """
                UPDATE grants SET generation = generation + 1, rotated_at = $4
                WHERE app_id = $1 AND id = $2 AND generation = $3 RETURNING *""", app, id, generation, now);
    }

    public Grant setOrganization(Grant grant, @Nullable OrganizationId organization) {
        return sql.one(
                        GrantRepository::grant,
                        "UPDATE grants SET organization_id = $3 WHERE app_id = $1 AND id = $2 RETURNING *",
                        grant.appId(),
                        grant.id(),
                        organization)
                .orElseThrow(() -> Refusal.because(Problem.INVALID_TOKEN, "the grant has ended"));
    }

    /** For a grant that this transaction has changed, and so holds. */
    public Grant setTerms(Grant grant, GrantTerms terms) {
        return sql.one(
                        GrantRepository::grant,
                        "UPDATE grants SET terms = $3::text::jsonb WHERE app_id = $1 AND id = $2 RETURNING *",
                        grant.appId(),
                        grant.id(),
                        Json.write(terms))
                .orElseThrow();
    }

    public boolean delete(AppId app, GrantId id) {
        return sql.update("DELETE FROM grants WHERE app_id = $1 AND id = $2", app, id) == 1;
    }

    /** Returns their ids. */
    public List<GrantId> deleteOffline(AppId app, SessionId session) {
        return sql.list(
                row -> row.value("id", GrantId::new),
                "DELETE FROM grants WHERE app_id = $1 AND session_id = $2 AND offline RETURNING id",
                app,
                session);
    }

    /** All of a session's but one, and but those that are offline. */
    public List<Grant> deleteOnline(AppId app, SessionId session, @Nullable GrantId except) {
        return sql.list(
                GrantRepository::grant,
                "DELETE FROM grants WHERE app_id = $1 AND session_id = $2 AND NOT offline AND id IS DISTINCT FROM $3 RETURNING *",
                app,
                session,
                except);
    }

    public boolean anyOffline(AppId app) {
        return sql.one(row -> true, "SELECT 1 FROM grants WHERE app_id = $1 AND offline LIMIT 1", app)
                .isPresent();
    }

    static Grant grant(Columns row) {
        return new Grant(
                row.value("id", GrantId::new),
                row.value("app_id", AppId::new),
                row.value("session_id", SessionId::new),
                row.optional("client_id", ClientId::new),
                row.document("terms", GrantTerms.class),
                row.integer("generation"),
                row.time("created_at"),
                row.time("rotated_at"),
                row.optional("organization_id", OrganizationId::new),
                row.flag("offline"));
    }
}
