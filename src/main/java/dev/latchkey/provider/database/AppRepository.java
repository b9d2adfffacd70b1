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
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

@Singleton
public class AppRepository {
    /** A deleted Account's Apps are gone with it, also those that have yet to be marked. */
    private static final String BY_ID = """
            SELECT * FROM apps WHERE id = $1 AND deleted_at IS NULL
              AND NOT EXISTS (SELECT FROM accounts a WHERE a.id = apps.account_id AND a.deleted_at IS NOT NULL)""";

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
        return sql.lookUpOne(sql.ownerOf(id), AppRepository::app, BY_ID, id).thenApply(found -> {
            found.ifPresent(sql::rememberOwner);
            return found;
        });
    }

    public Optional<App> lock(AppId id) {
        return sql.one(
                AppRepository::app, "SELECT * FROM apps WHERE id = $1 AND deleted_at IS NULL FOR NO KEY UPDATE", id);
    }

    /** With a list of ids, only those Apps. */
    public Page<App> page(AccountId account, @Nullable List<AppId> only, PageRequest request) {
        return sql.page(
                AppRepository::app,
                "apps",
                Where.inAccount(account).and("deleted_at IS NULL").andIfGiven("id = ANY(?)", only),
                request);
    }

    public List<AppId> idsOf(AccountId account) {
        return sql.list(
                row -> row.value("id", AppId::new),
                "SELECT id FROM apps WHERE account_id = $1 AND deleted_at IS NULL",
                account);
    }

    public void update(App app) {
        sql.update(
                "UPDATE apps SET settings = $2::text::jsonb, updated_at = $3, former_algorithm = $4 WHERE id = $1",
                app.id(),
                Json.write(app.settings()),
                app.updatedAt(),
                app.formerAlgorithm());
    }

    /** False if it is deleted already. */
    public boolean markDeleted(AccountId account, AppId id, Instant now) {
        return 1
                == sql.update(
                        "UPDATE apps SET deleted_at = $3 WHERE account_id = $1 AND id = $2 AND deleted_at IS NULL",
                        account,
                        id,
                        now);
    }

    /** Returns those that it has marked. */
    public List<AppId> markSomeDeleted(AccountId account, int limit, Instant now) {
        return sql.list(row -> row.value("id", AppId::new), """
                UPDATE apps SET deleted_at = $3 WHERE id = ANY(ARRAY(
                    SELECT id FROM apps WHERE account_id = $1 AND deleted_at IS NULL LIMIT $2 FOR NO KEY UPDATE))
                RETURNING id""", account, limit, now);
    }

    /** Destroys the keys of marked Apps, which leaves their secrets and messages unreadable, and stops their imports. */
    public void disable(List<AppId> ids) {
        sql.update("""
                WITH signing AS (DELETE FROM signing_keys WHERE app_id = ANY($1)
                ), data AS (DELETE FROM data_keys WHERE app_id = ANY($1) AND user_id IS NULL)
                UPDATE imports SET status = CASE status WHEN 'running' THEN 'failed' ELSE status END, held_until = NULL
                WHERE app_id = ANY($1) AND (status = 'running' OR held_until IS NOT NULL)""", ids);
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
