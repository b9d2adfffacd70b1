package dev.latchkey.provider.database;

import dev.latchkey.model.app.App;
import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.secret.SigningAlgorithm;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

@Singleton
public class AppRepository {
    private final Sql sql;

    AppRepository(Sql sql) {
        this.sql = sql;
    }

    /** False if an App with this id exists, as the platform App does on every start but the first. */
    public boolean insert(App app) {
        return sql.update("""
                INSERT INTO apps (id, account_id, settings, created_at, updated_at)
                VALUES ($1, $2, $3::text::jsonb, $4, $4) ON CONFLICT (id) DO NOTHING""", app.id(), app.accountId(), Json.write(app.settings()), app.createdAt()) == 1;
    }

    public CompletableFuture<Optional<App>> lookUp(AppId id) {
        return sql.lookUpOne(sql.ownerOf(id), AppRepository::app, "SELECT * FROM apps WHERE id = $1", id)
                .thenApply(found -> {
                    found.ifPresent(sql::rememberOwner);
                    return found;
                });
    }

    public Optional<App> lock(AppId id) {
        return sql.one(AppRepository::app, "SELECT * FROM apps WHERE id = $1 FOR NO KEY UPDATE", id);
    }

    /** With a list of ids, only those Apps. */
    public Page<App> page(AccountId account, @Nullable List<AppId> only, PageRequest request) {
        return sql.page(AppRepository::app, "apps", Where.inAccount(account).andIfGiven("id = ANY(?)", only), request);
    }

    public List<AppId> idsOf(AccountId account) {
        return sql.list(row -> row.value("id", AppId::new), "SELECT id FROM apps WHERE account_id = $1", account);
    }

    public void update(App app) {
        sql.update(
                "UPDATE apps SET settings = $2::text::jsonb, updated_at = $3, former_algorithm = $4 WHERE id = $1",
                app.id(),
                Json.write(app.settings()),
                app.updatedAt(),
                app.formerAlgorithm());
    }

    public boolean delete(AccountId account, AppId id) {
        return sql.update("DELETE FROM apps WHERE account_id = $1 AND id = $2", account, id) == 1;
    }

    private static App app(Columns row) {
        return new App(
                row.value("id", AppId::new),
                row.optional("account_id", AccountId::new),
                Json.readOver(AppSettings.DEFAULTS, row.json("settings"), AppSettings.class),
                row.time("created_at"),
                row.time("updated_at"),
                row.constant("former_algorithm", SigningAlgorithm.class));
    }
}
