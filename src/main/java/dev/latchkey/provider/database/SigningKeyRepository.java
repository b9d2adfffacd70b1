package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.token.KeyState;
import dev.latchkey.model.token.SigningAlgorithm;
import dev.latchkey.model.token.StoredKey;
import dev.latchkey.model.token.TokenType;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

@Singleton
public class SigningKeyRepository {
    private final Sql sql;

    SigningKeyRepository(Sql sql) {
        this.sql = sql;
    }

    /** Where a ring has an active key of that algorithm already, that one stays. */
    public void insert(AppId app, List<StoredKey> keys, Instant now) {
        sql.update(
                """
                INSERT INTO signing_keys (app_id, created_at, kid, token_type, algorithm, state, public_jwk, private_key)
                SELECT $1, $2, * FROM unnest($3::text[], $4::text[], $5::text[], $6::text[], $7::text[], $8::text[])
                ON CONFLICT (app_id, token_type, algorithm) WHERE state = 'active' DO NOTHING""",
                app,
                now,
                each(keys, StoredKey::kid),
                each(keys, StoredKey::tokenType),
                each(keys, StoredKey::algorithm),
                each(keys, StoredKey::state),
                each(keys, StoredKey::publicJwk),
                each(keys, StoredKey::privateKey));
    }

    /** The keys that still verify, in an order that is the same on every node. */
    public CompletableFuture<List<StoredKey>> lookUpUsable(AppId app) {
        return sql.lookUp(
                SigningKeyRepository::key,
                "SELECT * FROM signing_keys WHERE app_id = $1 AND state <> 'retired' ORDER BY created_at, token_type, kid",
                app);
    }

    private static List<Object> each(List<StoredKey> keys, Function<StoredKey, Object> column) {
        return keys.stream().map(column).toList();
    }

    private static StoredKey key(Columns row) {
        return new StoredKey(
                row.value("app_id", AppId::new),
                row.text("kid"),
                row.constant("token_type", TokenType.class),
                row.constant("algorithm", SigningAlgorithm.class),
                row.constant("state", KeyState.class),
                row.text("public_jwk"),
                row.value("private_key", Sealed::new),
                row.time("created_at"));
    }
}
