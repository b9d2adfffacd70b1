package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ResourceId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.oauth.ApiResource;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

@Singleton
public class ResourceRepository {
    private final Sql sql;

    ResourceRepository(Sql sql) {
        this.sql = sql;
    }

    public void save(AppId app, ApiResource resource) {
        sql.update(
                """
         INSERT INTO resources (app_id, id, uri_key, details, created_at) VALUES ($1, $2, $3, $4::text::jsonb, $5)
         ON CONFLICT (id) DO UPDATE SET uri_key = $3, details = excluded.details""",
                app,
                resource.id(),
                resource.details().uri().key(),
                Json.write(resource.details()),
                resource.createdAt());
    }

    public CompletableFuture<List<ApiResource>> lookUpAll(AppId app) {
        return sql.lookUp(
                sql.ownerOf(app),
                ResourceRepository::resource,
                "SELECT * FROM resources WHERE app_id = $1 ORDER BY created_at DESC, id DESC",
                app);
    }

    public Optional<ApiResource> lock(AppId app, ResourceId id) {
        return sql.one(
                ResourceRepository::resource,
                "SELECT * FROM resources WHERE app_id = $1 AND id = $2 FOR UPDATE",
                app,
                id);
    }

    public Page<ApiResource> page(AppId app, PageRequest request) {
        return sql.page(ResourceRepository::resource, "resources", Where.inApp(app), request);
    }

    public boolean delete(AppId app, ResourceId id) {
        return 1 == sql.update("DELETE FROM resources WHERE app_id = $1 AND id = $2", app, id);
    }

    private static ApiResource resource(Columns row) {
        return new ApiResource(
                row.value("id", ResourceId::new),
                row.document("details", ApiResource.Details.class),
                row.time("created_at"));
    }
}
