package dev.latchkey.service.keys;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.SigningAlgorithm;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.token.KeyId;
import dev.latchkey.model.token.KeyState;
import dev.latchkey.model.token.KeyTimes;
import dev.latchkey.model.token.StoredKey;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.database.AppRepository;
import dev.latchkey.provider.database.SigningKeyRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.tokens.KeyMaker;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.provider.tokens.PemKeys;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.session.Sessions;
import jakarta.inject.Singleton;
import java.security.KeyPair;
import java.time.Clock;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a tenant does to the keys of an App. */
@Singleton
public class KeyAdministration {
    private static final int MAX_UNUSED_PER_RING = 5;

    private final SigningKeyRepository keys;
    private final KeyStorage storage;
    private final KeySteps steps;
    private final AppRepository apps;
    private final Sessions sessions;
    private final RateLimits limits;
    private final Transactions transactions;
    private final Clock clock;

    KeyAdministration(
            SigningKeyRepository keys,
            KeyStorage storage,
            KeySteps steps,
            AppRepository apps,
            Sessions sessions,
            RateLimits limits,
            Transactions transactions,
            Clock clock) {
        this.keys = keys;
        this.storage = storage;
        this.steps = steps;
        this.apps = apps;
        this.sessions = sessions;
        this.limits = limits;
        this.transactions = transactions;
        this.clock = clock;
    }

    public Page<StoredKey> list(App app, @Nullable TokenType type, @Nullable KeyState state, PageRequest page) {
        return keys.page(app.id(), type, state, page);
    }

    public StoredKey get(App app, KeyId kid) {
        return keys.find(app.id(), kid).orElseThrow(() -> Refusal.notFound("key"));
    }

    /** Adds a passive key: the one in the PEM, or else a new one. */
    public Supplier<StoredKey> prepareToAdd(
            App app, TokenType type, @Nullable SigningAlgorithm algorithm, @Nullable Secret pem, Caller caller) {
        limits.take(Limit.NEW_KEYS_PER_ACCOUNT, tenantOf(app));
        KeyPair pair = pem == null
                ? KeyMaker.generate(requireNonNullElse(algorithm, type.algorithmIn(app.settings())))
                : PemKeys.readPair(pem)
                        .orElseThrow(() -> Refusal.invalid(
                                "private_key",
                                "must be an unencrypted PEM private key: P-256, Ed25519, or RSA of 2048 to 4096 bits"));
        StoredKey key = storage.make(app, type, pair, KeyTimes.madeAt(clock.instant()));
        if (algorithm != null && algorithm != key.algorithm()) {
            throw Refusal.invalid("alg", "must be " + key.algorithm().wireName() + " for this key");
        }
        if (!type.isPublished() && key.algorithm() != type.defaultAlgorithm()) {
            throw Refusal.invalid(
                    pem == null ? "alg" : "private_key", "must be EdDSA for a token type that is not published");
        }
        return () -> locked(app, current -> {
            if (keys.usable(app.id()).stream()
                            .filter(other ->
                                    other.tokenType() == type && other.times().activatedAt() == null)
                            .count()
                    >= MAX_UNUSED_PER_RING) {
                throw Refusal.of(
                        Problem.LIMIT_REACHED,
                        "This ring has " + MAX_UNUSED_PER_RING + " keys that have never signed. Retire one first.");
            }
            return steps.add(key, pem == null ? EventType.KEY_CREATED : EventType.KEY_IMPORTED, caller);
        });
    }

    public StoredKey promote(App app, KeyId kid, Caller caller) {
        return locked(app, current -> {
            StoredKey key = get(app, kid);
            return switch (key.state()) {
                case PASSIVE -> steps.promote(current, key, caller);
                case ACTIVE -> key;
                case RETIRED -> throw Refusal.of(Problem.KEY_RETIRED);
            };
        });
    }

    public StoredKey retire(App app, KeyId kid, boolean force, Caller caller) {
        return locked(app, current -> {
            StoredKey key = get(app, kid);
            if (key.state() == KeyState.RETIRED) {
                return key;
            }
            if (key.isActive()) {
                throw Refusal.of(Problem.KEY_ACTIVE);
            }
            if (!force && key.times().hasTokensAt(clock.instant())) {
                throw Refusal.of(
                        Problem.KEY_IN_USE,
                        "Tokens that this key signed may be alive until "
                                + key.times().tokensEndAt() + ". Wait, or add force=true.");
            }
            return steps.retire(key, caller);
        });
    }

    /** For keys that may have leaked: retires all those of one ring, or of every ring, and returns the new active ones. */
    public List<StoredKey> replace(App app, @Nullable TokenType only, boolean endSessions, Caller caller) {
        // Apart from the keys that are added, and the owner's apart from any script's, so that neither holds this up.
        limits.take(Limit.NEW_KEYS_PER_ACCOUNT, tenantOf(app), caller.actor().type()::wireName);
        return locked(app, current -> {
            List<StoredKey> old = keys.usable(app.id()).stream()
                    .filter(key -> only == null || key.tokenType() == only)
                    .toList();
            old.forEach(key -> steps.retire(key, caller));
            if (endSessions) {
                sessions.endAll(app, caller);
            }
            return old.stream()
                    .filter(StoredKey::isActive)
                    .map(key -> storage.make(
                            app, key.tokenType(), KeyMaker.generate(key.algorithm()), KeyTimes.madeAt(clock.instant())))
                    .map(key -> steps.promote(current, steps.add(key, EventType.KEY_CREATED, caller), caller))
                    .toList();
        });
    }

    private static TextValue tenantOf(App app) {
        return requireNonNullElse(app.accountId(), app.id());
    }

    private <T> T locked(App app, Function<App, T> work) {
        return transactions.get(() -> work.apply(apps.lock(app.id()).orElseThrow(() -> Refusal.notFound("App"))));
    }
}
