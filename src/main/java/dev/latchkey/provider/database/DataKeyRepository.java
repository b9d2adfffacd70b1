package dev.latchkey.provider.database;

import dev.latchkey.config.Kek;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.DataKeyId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.token.KekPurpose;
import dev.latchkey.model.token.WrappedDataKey;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

@Singleton
public class DataKeyRepository {
    private final Sql sql;

    DataKeyRepository(Sql sql) {
        this.sql = sql;
    }

    public void insert(WrappedDataKey key) {
        sql.update(
                "INSERT INTO data_keys (id, app_id, user_id, purpose, kek_id, wrapped_key) VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT (user_id) DO NOTHING",
                key.id(),
                key.appId(),
                key.userId(),
                key.purpose(),
                key.kekId(),
                key.key());
    }

    public void insertAll(AppId app, List<WrappedDataKey> keys) {
        sql.forAll(
                "INSERT INTO data_keys (app_id, id, user_id, purpose, kek_id, wrapped_key) SELECT $1, * FROM unnest($2::text[], $3::text[], $4::text[], $5::text[], $6::text[])",
                app,
                keys,
                List.of(
                        WrappedDataKey::id,
                        WrappedDataKey::userId,
                        WrappedDataKey::purpose,
                        WrappedDataKey::kekId,
                        WrappedDataKey::key));
    }

    public List<WrappedDataKey> findAll(AppId app, List<UserId> users) {
        return sql.list(
                DataKeyRepository::key,
                "SELECT * FROM data_keys WHERE user_id = ANY($2) AND app_id || '' = $1",
                app,
                users);
    }

    public CompletableFuture<Optional<WrappedDataKey>> lookUp(AppId app) {
        return sql.lookUpOne(
                sql.ownerOf(app),
                DataKeyRepository::key,
                "SELECT * FROM data_keys WHERE app_id = $1 AND user_id IS NULL",
                app);
    }

    public Optional<WrappedDataKey> find(AppId app, UserId user) {
        return sql.one(DataKeyRepository::key, "SELECT * FROM data_keys WHERE app_id = $1 AND user_id = $2", app, user);
    }

    /** Across all Apps, for the operator. Two ranges of the index hold the keys that are under any other KEK. */
    public List<WrappedDataKey> notUnder(KekPurpose purpose, Kek kek, int limit) {
        return sql.list(DataKeyRepository::key, """
                (SELECT * FROM data_keys WHERE purpose = $1 AND kek_id < $2 ORDER BY kek_id LIMIT $3)
                UNION ALL (SELECT * FROM data_keys WHERE purpose = $1 AND kek_id > $2 ORDER BY kek_id LIMIT $3)""", purpose, kek.id(), limit);
    }

    public long countNotUnder(KekPurpose purpose, Kek kek) {
        return sql.one(
                        row -> row.number("count"),
                        "SELECT count(*) FROM data_keys WHERE purpose = $1 AND kek_id <> $2",
                        purpose,
                        kek.id())
                .orElseThrow();
    }

    public void replace(List<WrappedDataKey> keys) {
        sql.update(
                """
                UPDATE data_keys SET kek_id = fresh.kek_id, wrapped_key = fresh.wrapped_key
                FROM unnest($1::text[], $2::text[], $3::text[]) fresh (id, kek_id, wrapped_key) WHERE data_keys.id = fresh.id""",
                keys.stream().map(WrappedDataKey::id).toList(),
                keys.stream().map(WrappedDataKey::kekId).toList(),
                keys.stream().map(WrappedDataKey::key).toList());
    }

    public void recordKek(KekPurpose purpose, Kek kek) {
        sql.update("UPDATE keks SET kek_id = $2 WHERE purpose = $1", purpose, kek.id());
    }

    private static WrappedDataKey key(Columns row) {
        return new WrappedDataKey(
                row.value("id", DataKeyId::new),
                row.value("app_id", AppId::new),
                row.optional("user_id", UserId::new),
                row.constant("purpose", KekPurpose.class),
                row.text("kek_id"),
                row.value("wrapped_key", Sealed::new));
    }
}
