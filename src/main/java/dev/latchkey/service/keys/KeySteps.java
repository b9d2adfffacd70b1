package dev.latchkey.service.keys;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.token.KeyState;
import dev.latchkey.model.token.KeyTimes;
import dev.latchkey.model.token.StoredKey;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.database.SigningKeyRepository;
import dev.latchkey.provider.tokens.KeyLives;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.service.event.EventLog;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;

/** The steps in a key's life, each an event. Take them with the App locked. */
@Singleton
class KeySteps {
    /** Covers a node that hears of a promotion late, and a verifier whose clock is behind. */
    private static final Duration GRACE = Duration.ofMinutes(1);

    /** How long a retired key is listed, and refused if it is imported again. */
    private static final Duration MEMORY = Duration.ofDays(365);

    private final KeyStorage storage;
    private final SigningKeyRepository keys;
    private final KeyLives lives;
    private final EventLog events;
    private final Clock clock;

    KeySteps(KeyStorage storage, SigningKeyRepository keys, KeyLives lives, EventLog events, Clock clock) {
        this.storage = storage;
        this.keys = keys;
        this.lives = lives;
        this.events = events;
        this.clock = clock;
    }

    StoredKey add(StoredKey key, EventType how, Caller caller) {
        storage.insert(key);
        record(key, how, caller);
        return key;
    }

    StoredKey promote(App app, StoredKey key, Caller caller) {
        for (StoredKey other : keys.usable(app.id())) {
            if (other.competesWith(key) && other.isActive()) {
                demote(app, other);
            } else if (other.competesWith(key)
                    && other.isSuccessor()
                    && !other.kid().equals(key.kid())) {
                retire(other, caller);
            }
        }
        StoredKey active = key.in(KeyState.ACTIVE, key.times().activeFrom(clock.instant(), app.settings()));
        storage.update(active);
        record(key, EventType.KEY_PROMOTED, caller);
        return active;
    }

    StoredKey retire(StoredKey key, Caller caller) {
        StoredKey retired =
                key.in(KeyState.RETIRED, key.times().due(clock.instant().plus(MEMORY)));
        storage.update(retired);
        record(key, EventType.KEY_RETIRED, caller);
        return retired;
    }

    private void demote(App app, StoredKey key) {
        KeyTimes times = lives.untilLastToken(app, key);
        // Clients show an expired ID token to sign out, for as long as its session lasts.
        KeyTimes needed = key.tokenType() == TokenType.ID
                ? times.withTokensUntil(
                        clock.instant().plusSeconds(app.settings().sessionSeconds()))
                : times;
        storage.update(key.in(
                KeyState.PASSIVE, times.due(requireNonNull(needed.tokensEndAt()).plus(GRACE))));
    }

    private void record(StoredKey key, EventType type, Caller caller) {
        events.record(key.appId(), type, EventData.target(key.kid()), caller);
    }
}
