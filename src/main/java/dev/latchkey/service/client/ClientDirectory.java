package dev.latchkey.service.client;

import dev.latchkey.model.Futures;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.net.ClientOrigins;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.provider.cache.CacheInvalidation;
import dev.latchkey.provider.cache.RowCache;
import dev.latchkey.provider.database.ClientRepository;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Finds an App's clients, from a cache. */
@Singleton
public class ClientDirectory {
    private final ClientRepository clients;
    private final RowCache<Client> cache;
    private final RowCache<ClientOrigins> origins;

    ClientDirectory(ClientRepository clients, CacheInvalidation invalidation) {
        this.clients = clients;
        this.cache = new RowCache<>("clients", 10_000, invalidation);
        this.origins = new RowCache<>("redirect-uris", 2000, invalidation);
    }

    public CompletableFuture<Optional<Client>> find(AppId app, ClientId id) {
        return cache.get(RowCache.key(app, id), () -> clients.lookUp(app, id));
    }

    public Optional<Client> get(AppId app, ClientId id) {
        return Futures.await(find(app, id));
    }

    /** Whether one of the App's clients may have a redirect URI at this origin, as a single-page app does. */
    public CompletableFuture<Boolean> anyAt(AppId app, String origin) {
        return origins.get(
                        app.value(),
                        () -> clients.lookUpRedirectSites(app, ClientOrigins.MAX + 1)
                                .thenApply(sites -> Optional.of(ClientOrigins.of(sites))))
                .thenApply(known -> known.orElseThrow().mayInclude(origin));
    }

    public void invalidateAll(AppId app) {
        cache.invalidateAll(app.value());
    }

    public void invalidate(AppId app, ClientId id) {
        origins.invalidate(app.value());
        cache.invalidate(RowCache.key(app, id));
    }
}
