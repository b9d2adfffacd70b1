package dev.latchkey.provider.tokens;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.model.Futures;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.secret.SigningAlgorithm;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.token.Jwks;
import dev.latchkey.model.token.KeyState;
import dev.latchkey.model.token.KeyTimes;
import dev.latchkey.model.token.StoredKey;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.cache.CacheInvalidation;
import dev.latchkey.provider.cache.RowCache;
import dev.latchkey.provider.database.SigningKeyRepository;
import dev.latchkey.provider.encryption.DataKey;
import dev.latchkey.provider.encryption.DataKeys;
import jakarta.inject.Singleton;
import java.security.KeyPair;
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
    private final CheckedSignatures checked = new CheckedSignatures();
    private final SpareRsaKey spareRsaKey = new SpareRsaKey();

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
        KeyTimes times = KeyTimes.madeAt(app.createdAt()).activeFrom(app.createdAt(), app.settings());
        List<StoredKey> made = new ArrayList<>();
        for (TokenType type : TokenType.values()) {
            for (SigningAlgorithm algorithm : EnumSet.of(type.defaultAlgorithm(), type.algorithmIn(app.settings()))) {
                made.add(KeyMaker.store(app.id(), type, generate(algorithm), dataKey, times)
                        .in(KeyState.ACTIVE, times));
            }
        }
        repository.insert(app.id(), made);
    }

    /**
     * Makes a ring's first key of an algorithm. Call it in the transaction that starts to ask for that algorithm. A key for
     * ID tokens signs at once, since no JWKS is handed out for caching before it has them all.
     */
    public void ensure(App app, TokenType type, SigningAlgorithm algorithm) {
        if (!of(app).hasActive(type, algorithm)) {
            Instant now = clock.instant();
            KeyTimes times = KeyTimes.madeAt(now)
                    .activeFrom(
                            type == TokenType.ID
                                    ? now
                                    : now.plus(Jwks.CACHE_LIFE).plus(KeyRings.CLOCK_SKEW),
                            app.settings());
            insert(make(app, type, generate(algorithm), times).in(KeyState.ACTIVE, times));
        }
    }

    public StoredKey make(App app, TokenType type, KeyPair pair, KeyTimes times) {
        return KeyMaker.store(app.id(), type, pair, dataKeys.of(app.id()), times);
    }

    public void insert(StoredKey key) {
        repository.insert(key.appId(), List.of(key));
        cache.invalidate(key.appId().value());
    }

    public void update(StoredKey key) {
        repository.update(key);
        cache.invalidate(key.appId().value());
    }

    /** Call it in the transaction that destroys the App's keys. */
    public void forget(AppId app) {
        cache.invalidate(app.value());
        dataKeys.forget(app);
    }

    /** Refuses a token that is not a live one of this App and of one of these types. It never blocks. */
    public CompletableFuture<VerifiedToken> check(App app, Token token, TokenType... types) {
        return load(app.id()).thenCompose(rings -> {
            try {
                return CompletableFuture.completedFuture(rings.verify(token, types));
            } catch (Refusal refusal) {
                // Another node may sign with a new key in the moment before this one hears of it.
                return rings.lacksKeyOf(token)
                        ? read(app.id())
                                .thenApply(fresh ->
                                        fresh.orElseThrow(() -> refusal).verify(token, types))
                        : CompletableFuture.failedFuture(refusal);
            }
        });
    }

    public VerifiedToken verify(App app, Token token, TokenType... types) {
        return Futures.await(check(app, token, types));
    }

    public CompletableFuture<KeyRings> load(AppId app) {
        return cache.get(app.value(), () -> read(app))
                .thenApply(rings -> rings.orElseThrow(() -> Refusal.notFound("App")));
    }

    public KeyRings of(App app) {
        return Futures.await(load(app.id()));
    }

    private KeyPair generate(SigningAlgorithm algorithm) {
        return algorithm == SigningAlgorithm.RS256 ? spareRsaKey.take() : KeyMaker.generate(algorithm);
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
                                                .toList(),
                                        checked)));
    }
}
