package dev.latchkey.service.quota;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.provider.cache.CacheInvalidation;
import dev.latchkey.provider.cache.RowCache;
import dev.latchkey.provider.database.SuspensionRepository;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;

/** Which Accounts the operator has suspended, from a cache. */
@Singleton
public class Suspensions {
    private static final CompletableFuture<Boolean> NO = CompletableFuture.completedFuture(false);

    private final SuspensionRepository repository;
    private final RowCache<Boolean> suspended;
    private final RowCache<AccountId> accountsOfCredentials;

    Suspensions(SuspensionRepository repository, CacheInvalidation invalidation) {
        this.repository = repository;
        this.suspended = new RowCache<>("suspensions", 10_000, invalidation);
        this.accountsOfCredentials = new RowCache<>("accounts-of-credentials", 10_000, invalidation);
    }

    public CompletableFuture<Boolean> holds(AccountId account) {
        return suspended.get(account.value(), () -> repository.lookUp(account)).thenApply(found -> found.orElse(false));
    }

    public CompletableFuture<Boolean> holds(App app) {
        AccountId account = app.accountId();
        return account == null ? NO : holds(account);
    }

    /** A client of the platform App may be an Account's credentials. Any other goes with its App. */
    public CompletableFuture<Boolean> holds(Client client) {
        return !client.appId().isPlatform()
                ? NO
                : accountsOfCredentials
                        .get(client.id().value(), () -> repository.lookUpAccountOf(client.id()))
                        .thenCompose(account -> account.map(this::holds).orElse(NO));
    }

    /** For what an owner does as a user of the platform App, which itself is never suspended. */
    public void refuseIfSuspendedOwner(AppId app, UserId user) {
        if (app.isPlatform() && repository.ownsSuspended(user)) {
            throw Refusal.of(Problem.ACCOUNT_SUSPENDED);
        }
    }

    /** Call it inside the transaction that suspends or resumes. */
    public void invalidate(AccountId account) {
        suspended.invalidate(account.value());
    }
}
