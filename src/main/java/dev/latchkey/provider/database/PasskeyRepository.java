package dev.latchkey.provider.database;

import dev.latchkey.model.factor.Ceremony;
import dev.latchkey.model.factor.Passkey;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.PasskeyId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.user.User;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

@Singleton
public class PasskeyRepository {
    private final Sql sql;

    PasskeyRepository(Sql sql) {
        this.sql = sql;
    }

    public void insert(Passkey passkey) {
        sql.update(
                """
                INSERT INTO passkeys (id, app_id, user_id, name, credential_id, public_key, rp_id, sign_count, created_at)
                VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)""",
                passkey.id(),
                passkey.appId(),
                passkey.userId(),
                passkey.name(),
                passkey.credentialId(),
                passkey.publicKey(),
                passkey.rpId(),
                passkey.signCount(),
                passkey.createdAt());
    }

    public Optional<Passkey> find(AppId app, String credentialId) {
        return sql.one(
                PasskeyRepository::passkey,
                "SELECT * FROM passkeys WHERE app_id = $1 AND credential_id = $2",
                app,
                credentialId);
    }

    public List<Passkey> allOf(User user) {
        return sql.list(
                PasskeyRepository::passkey,
                "SELECT * FROM passkeys WHERE app_id = $1 AND user_id = $2 ORDER BY created_at DESC",
                user.appId(),
                user.id());
    }

    /** Steps through the index from one RP ID to the next, where DISTINCT would read every passkey of the App. */
    public List<String> rpIdsOf(AppId app) {
        return sql.list(row -> row.text("rp_id"), """
                WITH RECURSIVE found (rp_id) AS (
                    SELECT min(rp_id) FROM passkeys WHERE app_id = $1
                    UNION ALL
                    SELECT (SELECT min(rp_id) FROM passkeys WHERE app_id = $1 AND rp_id > found.rp_id)
                    FROM found WHERE rp_id IS NOT NULL)
                SELECT rp_id FROM found WHERE rp_id IS NOT NULL""", app);
    }

    /** False if the counter has not moved on, which marks a cloned authenticator. Synced passkeys always report 0. */
    public boolean recordUse(Passkey passkey, long signCount, Instant now) {
        return 1
                == sql.update(
                        "UPDATE passkeys SET sign_count = $3, last_used_at = $4 WHERE app_id = $1 AND id = $2 AND (sign_count < $3 OR sign_count = 0)",
                        passkey.appId(),
                        passkey.id(),
                        signCount,
                        now);
    }

    public Optional<Passkey> rename(User user, PasskeyId id, Name name) {
        return sql.one(
                PasskeyRepository::passkey,
                "UPDATE passkeys SET name = $4 WHERE app_id = $1 AND user_id = $2 AND id = $3 RETURNING *",
                user.appId(),
                user.id(),
                id,
                name);
    }

    public boolean delete(User user, PasskeyId id) {
        return 1
                == sql.update(
                        "DELETE FROM passkeys WHERE app_id = $1 AND user_id = $2 AND id = $3",
                        user.appId(),
                        user.id(),
                        id);
    }

    public void deleteAll(AppId app, UserId user) {
        sql.update("DELETE FROM passkeys WHERE app_id = $1 AND user_id = $2", app, user);
    }

    public void begin(AppId app, Ceremony ceremony, Instant expiresAt) {
        sql.update(
                "INSERT INTO passkey_ceremonies (challenge, app_id, details, expires_at) VALUES ($1, $2, $3::text::jsonb, $4)",
                ceremony.challenge(),
                app,
                Json.write(ceremony),
                expiresAt);
    }

    /** A challenge is handed out once. */
    public Optional<Ceremony> spend(AppId app, String challenge, Instant now) {
        return sql.one(
                row -> row.document("details", Ceremony.class),
                "DELETE FROM passkey_ceremonies WHERE app_id = $1 AND challenge = $2 AND expires_at > $3 RETURNING details",
                app,
                challenge,
                now);
    }

    private static Passkey passkey(Columns row) {
        return new Passkey(
                row.value("id", PasskeyId::new),
                row.value("app_id", AppId::new),
                row.value("user_id", UserId::new),
                row.value("name", Name::new),
                row.text("credential_id"),
                row.text("public_key"),
                row.text("rp_id"),
                row.number("sign_count"),
                row.time("created_at"),
                row.optionalTime("last_used_at"));
    }
}
