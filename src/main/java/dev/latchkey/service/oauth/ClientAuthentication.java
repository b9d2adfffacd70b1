package dev.latchkey.service.oauth;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.service.client.ClientDirectory;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.limit.RateLimits;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Authenticates a client at an OAuth endpoint, and holds it to its rate limit. */
@Singleton
public class ClientAuthentication {
    private final ClientDirectory clients;
    private final RateLimits limits;
    private final Clock clock;

    ClientAuthentication(ClientDirectory clients, RateLimits limits, Clock clock) {
        this.clients = clients;
        this.limits = limits;
        this.clock = clock;
    }

    public record Offered(ClientId clientId, @Nullable Secret secret) {}

    public CompletableFuture<Client> authenticate(App app, Offered offered) {
        return clients.find(app.id(), offered.clientId()).thenCompose(found -> {
            Secret secret = offered.secret();
            Client client = found.filter(known ->
                            secret == null ? known.settings().isPublic() : known.accepts(secret, clock.instant()))
                    .orElseThrow(() -> new OAuthRefusal(
                            OAuthRefusal.Code.INVALID_CLIENT, "The client is unknown or its secret is wrong."));
            // Only a client that proved who it is: anyone who knows the id of a public one could use up its allowance.
            return secret == null
                    ? CompletableFuture.completedFuture(client)
                    : limits.takeLeased(Limit.TOKENS_PER_CLIENT, client.id().value())
                            .thenApply(taken -> client);
        });
    }
}
