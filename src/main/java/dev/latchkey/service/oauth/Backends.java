package dev.latchkey.service.oauth;

import dev.latchkey.model.Futures;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.service.client.ClientDirectory;
import dev.latchkey.service.session.Liveness;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Recognises a tenant's backend at the sign-in API. Each answer is empty for anyone else, and none blocks. */
@Singleton
public class Backends {
    private static final CompletableFuture<Optional<Client>> NONE = CompletableFuture.completedFuture(Optional.empty());

    private final ClientDirectory clients;
    private final KeyStorage keys;
    private final Liveness liveness;
    private final Clock clock;

    Backends(ClientDirectory clients, KeyStorage keys, Liveness liveness, Clock clock) {
        this.clients = clients;
        this.keys = keys;
        this.liveness = liveness;
        this.clock = clock;
    }

    public CompletableFuture<Optional<Client>> bySecret(App app, ClientId id, Secret secret) {
        return find(app, id).thenApply(found -> found.filter(client -> client.accepts(secret, clock.instant())));
    }

    /** A token that is meant for one of the App's resources will not do, or that API could pose as the backend. */
    public CompletableFuture<Optional<Client>> byToken(App app, Token offered) {
        return keys.load(app.id())
                .thenCompose(rings -> keys.check(app, offered, TokenType.CREDENTIALS)
                        .thenCompose(token ->
                                token.boundTo() == null && token.audience().equals(List.of(rings.issuer()))
                                        ? liveness.requireMachine(app, token)
                                                .thenCompose(live -> find(app, token.get("client_id", ClientId::new)))
                                        : NONE))
                .exceptionally(failure -> {
                    if (Futures.cause(failure) instanceof Refusal refusal
                            && refusal.problem() == Problem.INVALID_TOKEN) {
                        return Optional.empty();
                    }
                    throw new CompletionException(Futures.cause(failure));
                });
    }

    private CompletableFuture<Optional<Client>> find(App app, ClientId id) {
        return clients.find(app.id(), id).thenApply(found -> found.filter(Client::isBackend));
    }
}
