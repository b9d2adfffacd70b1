package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.CredentialId;
import dev.latchkey.model.id.RegistrationTokenId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.oauth.RegistrationToken;
import dev.latchkey.model.secret.Digest;
import jakarta.inject.Singleton;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

@Singleton
public class RegistrationTokenRepository {
    private final Sql sql;

    RegistrationTokenRepository(Sql sql) {
        this.sql = sql;
    }

    /** It is deleted with the credentials that made it, if any did. */
    public void insert(AppId app, RegistrationToken token, Digest digest, @Nullable CredentialId maker) {
        sql.update(
                "INSERT INTO registration_tokens (app_id, id, digest, uses_left, created_at, expires_at, credential_id) VALUES ($1, $2, $3, $4, $5, $6, $7)",
                app,
                token.id(),
                digest,
                token.usesLeft(),
                token.createdAt(),
                token.expiresAt(),
                maker);
    }

    public Page<RegistrationToken> page(AppId app, Instant now, PageRequest request) {
        return sql.page(
                row -> new RegistrationToken(
                        row.value("id", RegistrationTokenId::new),
                        row.integer("uses_left"),
                        row.time("created_at"),
                        row.time("expires_at")),
                "registration_tokens",
                Where.inApp(app).and("expires_at > ?", now),
                request);
    }

    public boolean exists(AppId app, RegistrationTokenId id) {
        return sql.one(row -> true, "SELECT 1 FROM registration_tokens WHERE app_id = $1 AND id = $2", app, id)
                .isPresent();
    }

    public boolean spend(AppId app, Digest digest, Instant now) {
        return 1
                == sql.update(
                        "UPDATE registration_tokens SET uses_left = uses_left - 1 WHERE app_id = $1 AND digest = $2 AND uses_left > 0 AND expires_at > $3",
                        app,
                        digest,
                        now);
    }

    public boolean delete(AppId app, RegistrationTokenId id) {
        return 1 == sql.update("DELETE FROM registration_tokens WHERE app_id = $1 AND id = $2", app, id);
    }
}
