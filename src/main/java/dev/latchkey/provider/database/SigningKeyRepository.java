package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.secret.SigningAlgorithm;
import dev.latchkey.model.token.KeyId;
import dev.latchkey.model.token.KeyState;
import dev.latchkey.model.token.KeyTimes;
import dev.latchkey.model.token.StoredKey;
import dev.latchkey.model.token.TokenType;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

@Singleton
public class SigningKeyRepository {
    private static final String USABLE =
            "SELECT * FROM signing_keys WHERE app_id = $1 AND state <> 'retired' ORDER BY created_at, token_type, kid";

    private final Sql sql;

    SigningKeyRepository(Sql sql) {
        this.sql = sql;
    }

    /** The keys share their times. Where a ring has an active key of that algorithm already, that one stays. */
    public void insert(AppId app, List<StoredKey> keys) {
        KeyTimes times = keys.get(0).times();
        sql.update(
                """
                INSERT INTO signing_keys
                    (app_id, created_at, activated_at, due_at, kid, token_type, algorithm, state, public_jwk, private_key)
                SELECT $1, $2, $3, $4, * FROM unnest($5::text[], $6::text[], $7::text[], $8::text[], $9::text[], $10::text[])
                ON CONFLICT (app_id, token_type, algorithm) WHERE state = 'active' DO NOTHING""",
                app,
                times.createdAt(),
                times.activatedAt(),
                times.dueAt(),
                each(keys, StoredKey::kid),
                each(keys, StoredKey::tokenType),
                each(keys, StoredKey::algorithm),
                each(keys, StoredKey::state),
                each(keys, StoredKey::publicJwk),
                each(keys, StoredKey::privateKey));
    }

    public void update(StoredKey key) {
        sql.update(
                """
                UPDATE signing_keys SET state = $3, private_key = $4, activated_at = $5, tokens_end_at = $6, due_at = $7
                WHERE app_id = $1 AND kid = $2""",
                key.appId(),
                key.kid(),
                key.state(),
                key.privateKey(),
                key.times().activatedAt(),
                key.times().tokensEndAt(),
                key.times().dueAt());
    }

    /** The keys that still verify, in an order that is the same on every node. */
    public CompletableFuture<List<StoredKey>> lookUpUsable(AppId app) {
        return sql.lookUp(sql.ownerOf(app), SigningKeyRepository::key, USABLE, app);
    }

    public List<StoredKey> usable(AppId app) {
        return sql.list(SigningKeyRepository::key, USABLE, app);
    }

    public Optional<StoredKey> find(AppId app, KeyId kid) {
        return sql.one(
                SigningKeyRepository::key, "SELECT * FROM signing_keys WHERE app_id = $1 AND kid = $2", app, kid);
    }

    public Page<StoredKey> page(AppId app, @Nullable TokenType type, @Nullable KeyState state, PageRequest request) {
        return sql.page(
                SigningKeyRepository::key,
                "(SELECT *, kid AS id FROM signing_keys) keys",
                Where.inApp(app).andIfGiven("token_type = ?", type).andIfGiven("state = ?", state),
                request);
    }

    /** Reads the index of due keys alone, so Apps with nothing due cost nothing. */
    public List<AppId> appsWithDueKeys(Instant now, int maxKeys) {
        return sql.list(
                row -> row.value("app_id", AppId::new),
                "SELECT DISTINCT app_id FROM (SELECT app_id FROM signing_keys WHERE due_at <= $1 ORDER BY due_at LIMIT $2) due",
                now,
                maxKeys);
    }

    public void postpone(AppId app, Instant dueBy, Instant until) {
        sql.update("UPDATE signing_keys SET due_at = $3 WHERE app_id = $1 AND due_at <= $2", app, dueBy, until);
    }

    public void deleteRetired(AppId app, Instant dueBy) {
        sql.update("DELETE FROM signing_keys WHERE app_id = $1 AND state = 'retired' AND due_at <= $2", app, dueBy);
    }

    /** Across all Apps, for the operator's metrics. */
    public Optional<Instant> oldestActivation() {
        return sql.one(
                row -> row.time("activated_at"),
                "SELECT activated_at FROM signing_keys WHERE state = 'active' ORDER BY activated_at LIMIT 1");
    }

    private static List<Object> each(List<StoredKey> keys, Function<StoredKey, Object> column) {
        return keys.stream().map(column).toList();
    }

    private static StoredKey key(Columns row) {
        KeyTimes times = new KeyTimes(
                row.time("created_at"),
                row.optionalTime("activated_at"),
                row.optionalTime("tokens_end_at"),
                row.optionalTime("due_at"));
        return new StoredKey(
                row.value("app_id", AppId::new),
                row.value("kid", KeyId::new),
                row.constant("token_type", TokenType.class),
                row.constant("algorithm", SigningAlgorithm.class),
                row.constant("state", KeyState.class),
                row.text("public_jwk"),
                row.value("private_key", Sealed::new),
                times);
    }
}
