package dev.latchkey.service.signin;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.app.App;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.turns.Turns;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * An imported hash, or a call to the tenant's former system, can take far longer than our own hash. In an App that has
 * those, every failed sign-in waits as long as they have lately taken, so that the time does not tell who has an account.
 */
@Singleton
class FailurePace {
    private static final long MAX_NANOS = Duration.ofSeconds(2).toNanos();
    private static final int MAX_WAITING = 48;

    private final Cache<AppId, Long> slowest = Caffeine.newBuilder()
            .maximumSize(10_000)
            .expireAfterWrite(Duration.ofDays(7))
            .build();
    /** Who gets no turn is answered at once, so a flood can spoil the pace only where it takes place. */
    private final Turns pauses = Turns.of("a pause", MAX_WAITING, 2);

    /** Rises at once and falls slowly, so that one hiccup is forgotten. */
    void note(App app, long startedAt) {
        long taken = Math.min(MAX_NANOS, System.nanoTime() - startedAt);
        slowest.asMap().merge(app.id(), taken, (before, now) -> Math.max(now, before - (before - now) / 8));
    }

    void hold(App app, long startedAt) {
        long left = requireNonNullElse(slowest.getIfPresent(app.id()), 0L) - (System.nanoTime() - startedAt);
        if (left > 0) {
            pauses.tryTake(Owner.of(app)).ifPresent(turn -> turn.run(() -> LockSupport.parkNanos(left)));
        }
    }
}
