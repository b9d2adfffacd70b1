package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.secret.Sealed;
import jakarta.inject.Singleton;
import java.util.Optional;

@Singleton
public class MigrationHookRepository {
    private final Sql sql;

    MigrationHookRepository(Sql sql) {
        this.sql = sql;
    }

    public record Stored(WebUrl url, Sealed secrets) {}

    public void put(AppId app, Stored hook) {
        sql.update(
                "INSERT INTO migration_hooks VALUES ($1, $2, $3) ON CONFLICT (app_id) DO UPDATE SET url = $2, secrets = $3",
                app,
                hook.url(),
                hook.secrets());
    }

    public Optional<Stored> find(AppId app) {
        return sql.one(
                row -> new Stored(row.value("url", WebUrl::new), row.value("secrets", Sealed::new)),
                "SELECT * FROM migration_hooks WHERE app_id = $1",
                app);
    }

    public boolean delete(AppId app) {
        return 1 == sql.update("DELETE FROM migration_hooks WHERE app_id = $1", app);
    }
}
