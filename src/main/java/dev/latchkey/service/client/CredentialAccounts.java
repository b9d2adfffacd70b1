package dev.latchkey.service.client;

import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.provider.cache.CacheInvalidation;
import dev.latchkey.provider.cache.RowCache;
import dev.latchkey.provider.database.CredentialRepository;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Whose a client of the platform App is. That never changes, so the answer does not say that the client still exists. */
@Singleton
public class CredentialAccounts {
    private final CredentialRepository credentials;
    private final RowCache<AccountId> cache;

    CredentialAccounts(CredentialRepository credentials, CacheInvalidation invalidation) {
        this.credentials = credentials;
        this.cache = new RowCache<>("credential-accounts", 10_000, invalidation);
    }

    public CompletableFuture<Optional<AccountId>> of(ClientId client) {
        return cache.get(client.value(), () -> credentials.lookUpAccount(client));
    }
}
