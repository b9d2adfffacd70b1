package dev.latchkey.service.client;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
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

    ClientDirectory(ClientRepository clients, CacheInvalidation invalidation) {
        this.clients = clients;
        this.cache = new RowCache<>("clients", 10_000, invalidation);
    }

    public CompletableFuture<Optional<Client>> find(AppId app, ClientId id) {
        return cache.get(key(app, id), () -> clients.lookUp(app, id));
    }

    public void invalidate(AppId app, ClientId id) {
        cache.invalidate(key(app, id));
    }

    private static String key(AppId app, ClientId id) {
        return app.value() + " " + id.value();
    }
}
