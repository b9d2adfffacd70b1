package dev.latchkey.provider.database;

import dev.latchkey.model.authorization.AuthorizationCode;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.GrantId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.secret.Digest;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;

@Singleton
public class AuthorizationCodeRepository {
    private final Sql sql;

    AuthorizationCodeRepository(Sql sql) {
        this.sql = sql;
    }

    public void insert(AuthorizationCode code, Instant keepUntil) {
        sql.update(
                """
                INSERT INTO authorization_codes (digest, app_id, client_id, session_id, details, created_at, expires_at)
                VALUES ($1, $2, $3, $4, $5::text::jsonb, $6, $7)""",
                code.digest(),
                code.appId(),
                code.clientId(),
                code.sessionId(),
                Json.write(code.details()),
                code.createdAt(),
                keepUntil);
    }

    public Optional<AuthorizationCode> find(AppId app, ClientId client, Digest digest) {
        return sql.one(
                AuthorizationCodeRepository::code,
                "SELECT * FROM authorization_codes WHERE app_id = $1 AND client_id = $2 AND digest = $3",
                app,
                client,
                digest);
    }

    /** Spends the code on this grant, unless it was spent before. Returns the grant that has it. */
    public Optional<GrantId> spend(AuthorizationCode code, GrantId grant) {
        return sql.one(
                row -> row.value("grant_id", GrantId::new),
                "UPDATE authorization_codes SET grant_id = coalesce(grant_id, $3) WHERE app_id = $1 AND digest = $2 RETURNING grant_id",
                code.appId(),
                code.digest(),
                grant);
    }

    public void deleteOf(AppId app, UserId user, ClientId client) {
        sql.update(
                "DELETE FROM authorization_codes WHERE app_id = $1 AND client_id = $3 AND session_id IN (SELECT id FROM sessions WHERE user_id = $2)",
                app,
                user,
                client);
    }

    private static AuthorizationCode code(Columns row) {
        return new AuthorizationCode(
                row.value("digest", Digest::new),
                row.value("app_id", AppId::new),
                row.value("client_id", ClientId::new),
                row.value("session_id", SessionId::new),
                row.document("details", AuthorizationCode.Details.class),
                row.time("created_at"));
    }
}
