package dev.latchkey.service.app;

import dev.latchkey.model.Futures;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.provider.cache.CacheInvalidation;
import dev.latchkey.provider.cache.RowCache;
import dev.latchkey.provider.database.AppRepository;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Finds Apps, from a cache. Every request to an issuer starts here, so a deleted App is gone for all of them at once. */
@Singleton
public class AppDirectory {
    private final AppRepository apps;
    private final RowCache<App> cache;

    AppDirectory(AppRepository apps, CacheInvalidation invalidation) {
        this.apps = apps;
        this.cache = new RowCache<>("apps", 10_000, invalidation);
    }

    public CompletableFuture<App> load(AppId id) {
        return find(id).thenApply(app -> app.orElseThrow(() -> Refusal.notFound("App")));
    }

    public CompletableFuture<Optional<App>> find(AppId id) {
        return cache.get(id.value(), () -> apps.lookUp(id));
    }

    public App get(AppId id) {
        return Futures.await(load(id));
    }

    void invalidateAll() {
        cache.invalidateAll("");
    }

    public void invalidate(AppId id) {
        cache.invalidate(id.value());
    }
}
