package dev.latchkey.service.keys;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.token.Jwks;
import dev.latchkey.model.token.KeyState;
import dev.latchkey.model.token.KeyTimes;
import dev.latchkey.model.token.StoredKey;
import dev.latchkey.provider.database.AppRepository;
import dev.latchkey.provider.database.SigningKeyRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.tokens.KeyMaker;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.service.upkeep.Chore;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jboss.logging.Logger;

/** Rotates every ring by itself: publish, wait, promote, retire. The lock on the App lets exactly one node take each step. */
@Singleton
class KeyRotation implements Chore {
    private static final Logger LOG = Logger.getLogger(KeyRotation.class);

    /** Twice the life of a cached JWKS, since a proxy's cache and a client's can add up. */
    private static final Duration PUBLISHED_FOR = Jwks.CACHE_LIFE.multipliedBy(2);

    /** If the tenant retires a successor, another one is made after this time. */
    private static final Duration RETRY = Duration.ofDays(1);

    private static final int BATCH = 200;

    private final SigningKeyRepository keys;
    private final KeyStorage storage;
    private final KeySteps steps;
    private final AppRepository apps;
    private final Transactions transactions;
    private final Clock clock;

    KeyRotation(
            SigningKeyRepository keys,
            KeyStorage storage,
            KeySteps steps,
            AppRepository apps,
            Transactions transactions,
            Clock clock) {
        this.keys = keys;
        this.storage = storage;
        this.steps = steps;
        this.apps = apps;
        this.transactions = transactions;
        this.clock = clock;
    }

    @Override
    public boolean doSome() {
        boolean any = false;
        for (AppId id : keys.appsWithDueKeys(clock.instant(), BATCH)) {
            try {
                transactions.run(() -> apps.lock(id).ifPresent(this::takeDueSteps));
                any = true;
            } catch (IllegalStateException e) {
                LOG.errorf(e, "The keys of %s cannot be rotated", id.value());
                // Or a few damaged Apps would fill every batch.
                keys.postpone(id, clock.instant(), clock.instant().plus(RETRY));
            }
        }
        return any;
    }

    /** Passive keys come first, since promoting one settles the active key that it replaces. */
    private void takeDueSteps(App app) {
        Instant now = clock.instant();
        keys.deleteRetired(app.id(), now);
        for (StoredKey key : due(app, KeyState.PASSIVE, now)) {
            if (key.isSuccessor()) {
                steps.promote(app, key, Caller.SYSTEM);
            } else {
                steps.retire(key, Caller.SYSTEM);
            }
        }
        for (StoredKey key : due(app, KeyState.ACTIVE, now)) {
            keys.update(key.in(KeyState.ACTIVE, key.times().due(now.plus(RETRY))));
            if (keys.usable(app.id()).stream().noneMatch(other -> other.competesWith(key) && other.isSuccessor())) {
                steps.add(
                        storage.make(
                                app,
                                key.tokenType(),
                                KeyMaker.generate(key.algorithm()),
                                KeyTimes.madeAt(now).due(now.plus(PUBLISHED_FOR))),
                        EventType.KEY_CREATED,
                        Caller.SYSTEM);
            }
        }
    }

    private List<StoredKey> due(App app, KeyState state, Instant now) {
        return keys.usable(app.id()).stream()
                .filter(key -> key.state() == state && key.times().isDueAt(now))
                .toList();
    }
}
