package dev.latchkey.provider.tokens;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.model.Futures;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.token.KeyState;
import dev.latchkey.model.token.SigningAlgorithm;
import dev.latchkey.model.token.StoredKey;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.cache.CacheInvalidation;
import dev.latchkey.provider.cache.RowCache;
import dev.latchkey.provider.database.SigningKeyRepository;
import dev.latchkey.provider.encryption.DataKey;
import dev.latchkey.provider.encryption.DataKeys;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Loads each App's key rings, and keeps those of the busy Apps at hand. */
@Singleton
public class KeyStorage {
    private final SigningKeyRepository repository;
    private final DataKeys dataKeys;
    private final PublicUrl publicUrl;
    private final Clock clock;
    private final RowCache<KeyRings> cache;

    KeyStorage(
            SigningKeyRepository repository,
            DataKeys dataKeys,
            PublicUrl publicUrl,
            Clock clock,
            CacheInvalidation invalidation) {
        this.repository = repository;
        this.dataKeys = dataKeys;
        this.publicUrl = publicUrl;
        this.clock = clock;
        this.cache = new RowCache<>("key-rings", 2000, invalidation);
    }

    /** Gives a new App its data key and an active key in every ring, so that its JWKS is never empty. */
    public void createFor(App app) {
        DataKey dataKey = dataKeys.createFor(app.id());
        List<StoredKey> made = new ArrayList<>();
        for (TokenType type : TokenType.values()) {
            boolean isAccess = type == TokenType.ACCESS || type == TokenType.CREDENTIALS;
            for (SigningAlgorithm algorithm : EnumSet.of(
                    type.defaultAlgorithm(), isAccess ? app.settings().accessTokenAlg() : type.defaultAlgorithm())) {
                made.add(KeyMaker.generate(app.id(), type, algorithm, KeyState.ACTIVE, dataKey, app.createdAt()));
            }
        }
        repository.insert(app.id(), made, app.createdAt());
    }

    /** Makes a ring's first key of an algorithm. Call it in the transaction that starts to ask for that algorithm. */
    public void ensure(App app, TokenType type, SigningAlgorithm algorithm) {
        if (!of(app).hasActive(type, algorithm)) {
            Instant now = clock.instant();
            repository.insert(
                    app.id(),
                    List.of(KeyMaker.generate(app.id(), type, algorithm, KeyState.ACTIVE, dataKeys.of(app.id()), now)),
                    now);
            cache.invalidate(app.id().value());
        }
    }

    public CompletableFuture<KeyRings> load(AppId app) {
        return cache.get(app.value(), () -> read(app))
                .thenApply(rings -> rings.orElseThrow(() -> Refusal.notFound("App")));
    }

    public KeyRings of(App app) {
        return Futures.await(load(app.id()));
    }

    private CompletableFuture<Optional<KeyRings>> read(AppId app) {
        return repository
                .lookUpUsable(app)
                .thenCombine(
                        dataKeys.load(app),
                        (keys, dataKey) -> keys.isEmpty()
                                ? Optional.empty()
                                : Optional.of(new KeyRings(
                                        publicUrl.issuer(app),
                                        clock,
                                        keys.stream()
                                                .map(key -> new SigningKey(key, dataKey))
                                                .toList())));
    }
}
