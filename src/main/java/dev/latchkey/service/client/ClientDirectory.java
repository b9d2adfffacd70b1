package dev.latchkey.service.client;

import dev.latchkey.model.Futures;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.net.RedirectUri;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.provider.cache.CacheInvalidation;
import dev.latchkey.provider.cache.RowCache;
import dev.latchkey.provider.database.ClientRepository;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Finds an App's clients, from a cache. */
@Singleton
public class ClientDirectory {
    private final ClientRepository clients;
    private final RowCache<Client> cache;
    private final RowCache<List<RedirectUri>> redirectUris;

    ClientDirectory(ClientRepository clients, CacheInvalidation invalidation) {
        this.clients = clients;
        this.cache = new RowCache<>("clients", 10_000, invalidation);
        this.redirectUris = new RowCache<>("redirect-uris", 2000, invalidation);
    }

    public CompletableFuture<Optional<Client>> find(AppId app, ClientId id) {
        return cache.get(RowCache.key(app, id), () -> clients.lookUp(app, id));
    }

    public Optional<Client> get(AppId app, ClientId id) {
        return Futures.await(find(app, id));
    }

    /** Whether one of the App's clients has a redirect URI at this origin, as a single-page app does. */
    public CompletableFuture<Boolean> anyAt(AppId app, String origin) {
        return redirectUris
                .get(app.value(), () -> clients.lookUpRedirectUris(app).thenApply(Optional::of))
                .thenApply(uris -> uris.orElseThrow().stream().anyMatch(uri -> uri.isAt(origin)));
    }

    public void invalidateAll(AppId app) {
        cache.invalidateAll(app.value());
    }

    public void invalidate(AppId app, ClientId id) {
        redirectUris.invalidate(app.value());
        cache.invalidate(RowCache.key(app, id));
    }
}
