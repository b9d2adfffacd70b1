package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.DataKeyId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.token.KekPurpose;
import dev.latchkey.model.token.WrappedDataKey;
import jakarta.inject.Singleton;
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

    public CompletableFuture<Optional<WrappedDataKey>> lookUp(AppId app) {
        return sql.lookUpOne(
                DataKeyRepository::key, "SELECT * FROM data_keys WHERE app_id = $1 AND user_id IS NULL", app);
    }

    public Optional<WrappedDataKey> find(AppId app, UserId user) {
        return sql.one(DataKeyRepository::key, "SELECT * FROM data_keys WHERE app_id = $1 AND user_id = $2", app, user);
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
