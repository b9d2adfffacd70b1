package dev.latchkey.service.app;

import dev.latchkey.model.Futures;
import dev.latchkey.model.app.App;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.secret.SigningAlgorithm;
import dev.latchkey.model.token.Jwks;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.turns.Turns;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.tokens.KeyRings;
import dev.latchkey.provider.tokens.KeyStorage;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/**
 * An App's JWKS. A client may choose any algorithm for its ID tokens at any moment, so each has its key in the first JWKS
 * that anyone can cache. Those keys are made when that is asked for, which keeps RSA out of an App's creation.
 */
@Singleton
public class PublishedKeys {
    private static final Logger LOG = Logger.getLogger(PublishedKeys.class);

    /** After it, a verifier gets the keys that there are, and may not cache them. */
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private final AppDirectory apps;
    private final KeyStorage keys;
    private final Transactions transactions;
    private final Map<AppId, CompletableFuture<Void>> completing = new ConcurrentHashMap<>();

    /** One thread, so that many Apps at once cannot take the cores from sign-ins. */
    private final ExecutorService keyMaker = Executors.newSingleThreadExecutor(work -> new Thread(work, "key-maker"));

    /** So that one Account's many new Apps do not keep another's first waiting. */
    private final Turns turns = Turns.of("making keys", 1, 1).withQueue(1000, Duration.ofMinutes(1));

    PublishedKeys(AppDirectory apps, KeyStorage keys, Transactions transactions) {
        this.apps = apps;
        this.keys = keys;
        this.transactions = transactions;
    }

    /** It never blocks. */
    public CompletableFuture<Jwks> of(AppId id) {
        return apps.load(id)
                .thenCompose(app -> keys.load(id)
                        .thenCompose(rings -> rings.jwks().complete()
                                ? CompletableFuture.completedFuture(rings)
                                : awaitMissingKeys(app).thenCompose(waited -> keys.load(id))))
                .thenApply(KeyRings::jwks);
    }

    void stop(@Observes ShutdownEvent event) {
        keyMaker.shutdownNow();
    }

    private CompletableFuture<Boolean> awaitMissingKeys(App app) {
        return completing
                .computeIfAbsent(app.id(), id -> makeInTurn(app))
                .thenApply(done -> true)
                .completeOnTimeout(false, PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** An App that gets no turn asks again with the next reading of its JWKS. */
    private CompletableFuture<Void> makeInTurn(App app) {
        return turns.take(Owner.of(app))
                .thenAcceptAsync(turn -> turn.run(() -> makeMissingKeys(app)), keyMaker)
                .exceptionallyAsync(
                        failure -> {
                            LOG.warnf(
                                    "The ID token keys of %s must wait: %s",
                                    app.id().value(), Futures.cause(failure).getMessage());
                            var unused = completing.remove(app.id());
                            return null;
                        },
                        keyMaker);
    }

    private void makeMissingKeys(App app) {
        for (SigningAlgorithm algorithm : SigningAlgorithm.values()) {
            transactions.run(() -> keys.ensure(app, TokenType.ID, algorithm));
        }
        var unused = completing.remove(app.id());
    }
}
