package dev.latchkey.service.oauth;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.provider.cache.RowCache;
import dev.latchkey.service.client.CredentialAccounts;
import dev.latchkey.service.limit.Admission;
import dev.latchkey.service.limit.Counter;
import dev.latchkey.service.limit.Limit;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Which counters the call of a client that has authenticated is charged to. It never blocks. */
@Singleton
public class ClientLimits {
    private static final CompletableFuture<Void> DONE = CompletableFuture.completedFuture(null);

    private final CredentialAccounts credentials;

    ClientLimits(CredentialAccounts credentials) {
        this.credentials = credentials;
    }

    public CompletableFuture<Void> charge(App app, Client client, Admission admission) {
        // Anyone who knows the id of a public client could use up an allowance of its own.
        if (client.settings().isPublic()) {
            return DONE;
        }
        Counter own = new Counter(Limit.TOKENS_PER_CLIENT, RowCache.key(app.id(), client.id()));
        // Anyone can register more of these, so they stay within their address's limit and leave the Account's alone.
        if (client.isSelfDescribed() && !client.settings().firstParty()) {
            return admission.charge(List.of(own));
        }
        if (app.id().isPlatform()) {
            // Apart from its Apps' clients, which must not keep a tenant from the management API.
            return credentials
                    .of(client.id())
                    .thenCompose(account -> admission.chargeInstead(account.map(id -> List.of(
                                    new Counter(Limit.CLIENT_CALLS_PER_ACCOUNT, RowCache.key(app.id(), id)), own))
                            .orElse(List.of(own))));
        }
        return admission.chargeInstead(List.of(ofAccount(app), own));
    }

    /** For what a tenant's backend does on behalf of a user. The Account comes first, as it bounds the addresses claimed. */
    public CompletableFuture<Void> chargeForUser(App app, Client backend, Caller caller, Admission admission) {
        Counter own = new Counter(Limit.USER_CALLS_PER_BACKEND, RowCache.key(app.id(), backend.id()));
        IpAddress visitor = caller.visitorAddress();
        return admission.chargeInstead(
                visitor == null
                        ? List.of(ofAccount(app), own)
                        : List.of(
                                ofAccount(app),
                                own,
                                new Counter(Limit.REQUESTS_PER_ADDRESS, RowCache.key(app.id(), visitor::subscriber))));
    }

    private static Counter ofAccount(App app) {
        AccountId account = app.accountId();
        return new Counter(
                Limit.CLIENT_CALLS_PER_ACCOUNT, account == null ? app.id().value() : account.value());
    }
}
