package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.GrantId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.session.Grant;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;

@Singleton
public class GrantRepository {
    private final Sql sql;

    GrantRepository(Sql sql) {
        this.sql = sql;
    }

    public void insert(Grant grant) {
        sql.update(
                "INSERT INTO grants (id, app_id, session_id, client_id, scopes, generation, rotated_at) VALUES ($1, $2, $3, $4, $5, $6, $7)",
                grant.id(),
                grant.appId(),
                grant.sessionId(),
                grant.clientId(),
                grant.scopes(),
                grant.generation(),
                grant.rotatedAt());
    }

    public Optional<Grant> find(AppId app, GrantId id) {
        return sql.one(GrantRepository::grant, "SELECT * FROM grants WHERE app_id = $1 AND id = $2", app, id);
    }

    /** Moves on from this generation. Of several calls at once, one gets the result. */
    public Optional<Grant> rotate(AppId app, GrantId id, int generation, Instant now) {
        return sql.one(GrantRepository::grant, """
                UPDATE grants SET generation = generation + 1, rotated_at = $4
                WHERE app_id = $1 AND id = $2 AND generation = $3 RETURNING *""", app, id, generation, now);
    }

    private static Grant grant(Columns row) {
        return new Grant(
                row.value("id", GrantId::new),
                row.value("app_id", AppId::new),
                row.value("session_id", SessionId::new),
                row.optional("client_id", ClientId::new),
                row.value("scopes", Scopes::new),
                row.integer("generation"),
                row.time("rotated_at"));
    }
}
