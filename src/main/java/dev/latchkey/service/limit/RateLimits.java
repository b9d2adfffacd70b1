package dev.latchkey.service.limit;

import static java.util.stream.Collectors.joining;

import dev.latchkey.config.Settings;
import dev.latchkey.model.Futures;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.provider.cache.Allowance;
import dev.latchkey.provider.cache.Leases;
import dev.latchkey.provider.cache.Quota;
import dev.latchkey.provider.cache.SlidingWindows;
import dev.latchkey.service.metrics.Metrics;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** Refuses with 429 what goes over a {@link Limit}. Each call may reach Redis, so none belongs in a transaction. */
@Singleton
public class RateLimits {
    private final SlidingWindows windows;
    private final Leases leases;
    private final Settings settings;
    private final Metrics metrics;

    RateLimits(SlidingWindows windows, Leases leases, Settings settings, Metrics metrics) {
        this.windows = windows;
        this.leases = leases;
        this.settings = settings;
        this.metrics = metrics;
    }

    public void take(Limit limit, TextValue... subject) {
        Allowance allowance = Futures.await(windows.take(quota(limit, subject), 1));
        if (allowance.granted() == 0) {
            throw exceeded(limit, allowance.untilMore());
        }
    }

    public void takeSignInCall(Caller caller) {
        takeForAddress(Limit.SIGN_IN_CALLS_PER_ADDRESS, caller);
    }

    public void takeForAddress(Limit limit, Caller caller) {
        IpAddress address = caller.address();
        if (address != null) {
            take(limit, address::subscriber);
        }
    }

    /** For the hot paths. It does not block, and seldom reaches Redis. */
    public CompletableFuture<Void> takeLeased(Limit limit, String subject) {
        return leases.take(limit.quota(subject, settings.rateLimitScale()))
                .thenAccept(wait -> wait.ifPresent(time -> {
                    throw exceeded(limit, time);
                }));
    }

    public boolean hasRoom(Limit limit, TextValue... subject) {
        return Futures.await(windows.take(quota(limit, subject), 0)).left() > 0;
    }

    /** Counts something that has already happened. */
    public void count(Limit limit, TextValue... subject) {
        Futures.await(windows.take(quota(limit, subject), 1));
    }

    /**
     * Makes a guess, and counts it only if it is wrong. The limit is checked again after the guess and before its result
     * is told, so a burst of parallel guesses learns no more than a slow series would.
     */
    public boolean guess(Limit limit, BooleanSupplier isRight, TextValue... target) {
        Quota quota = quota(limit, target);
        Allowance before = Futures.await(windows.take(quota, 0));
        if (before.left() == 0) {
            throw exceeded(limit, before.untilMore());
        }
        boolean right = isRight.getAsBoolean();
        Allowance after = Futures.await(windows.take(quota, right ? 0 : 1));
        if (after.granted() + after.left() == 0) {
            throw exceeded(limit, after.untilMore());
        }
        return right;
    }

    public void clear(Limit limit, TextValue... subject) {
        windows.clear(quota(limit, subject));
    }

    /** Hashed, so that Redis holds no e-mail addresses. */
    private Quota quota(Limit limit, TextValue... subject) {
        return limit.quota(
                Digest.of(Arrays.stream(subject).map(TextValue::value).collect(joining("\n")))
                        .value(),
                settings.rateLimitScale());
    }

    private Refusal exceeded(Limit limit, Duration wait) {
        metrics.limitHit(limit);
        return Refusal.retryLater(Problem.RATE_LIMITED, wait, limit.name());
    }
}
