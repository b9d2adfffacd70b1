package dev.latchkey.service.limit;

import dev.latchkey.model.Futures;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.provider.cache.Allowance;
import dev.latchkey.provider.cache.LeasedUse;
import dev.latchkey.provider.cache.Leases;
import dev.latchkey.provider.cache.Quota;
import dev.latchkey.provider.cache.SlidingWindows;
import dev.latchkey.service.metrics.Metrics;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Refuses with 429 what goes over a {@link Limit}. Each call may reach Redis, so none belongs in a transaction. */
@Singleton
public class RateLimits {
    private final SlidingWindows windows;
    private final Leases leases;
    private final LimitScale scale;
    private final Metrics metrics;

    RateLimits(SlidingWindows windows, Leases leases, LimitScale scale, Metrics metrics) {
        this.windows = windows;
        this.leases = leases;
        this.scale = scale;
        this.metrics = metrics;
    }

    public void take(Limit limit, TextValue... subject) {
        take(Counter.of(limit, subject));
    }

    public void takeForAddress(Limit limit, AppId app, Caller caller) {
        Counter.ofVisitor(limit, app, caller).ifPresent(this::take);
    }

    public void takeSignInCall(AppId app, Caller caller) {
        takeForAddress(Limit.SIGN_IN_CALLS_PER_ADDRESS, app, caller);
    }

    public void takeFlow(AppId app, Caller caller) {
        takeForAddress(Limit.FLOWS_PER_ADDRESS, app, caller);
    }

    /** Refuses as {@link #take} would, and counts nothing. */
    public void requireRoom(Limit limit, TextValue... subject) {
        takeFromAll(List.of(Counter.of(limit, subject)), 0);
    }

    /** For a limit that must not show in the reply. */
    public boolean tryTake(Counter counter) {
        boolean granted = Futures.await(windows.take(quota(counter), 1)).granted() > 0;
        if (!granted) {
            metrics.limitHit(counter.limit());
        }
        return granted;
    }

    public boolean hasRoom(Limit limit, TextValue... subject) {
        return hasRoom(Counter.of(limit, subject));
    }

    public boolean hasRoom(Counter counter) {
        return Futures.await(windows.take(quota(counter), 0)).left() > 0;
    }

    /** Counts something that has already happened. */
    public void count(Limit limit, TextValue... subject) {
        Futures.await(windows.take(quota(Counter.of(limit, subject)), 1));
    }

    /**
     * Makes a guess, and counts it only if it is wrong. The limits are checked again after the guess and before its result
     * is told, so a burst of parallel guesses learns no more than a slow series would.
     */
    public boolean guess(List<Counter> counters, BooleanSupplier isRight) {
        takeFromAll(counters, 0);
        boolean right = isRight.getAsBoolean();
        takeFromAll(counters, right ? 0 : 1);
        return right;
    }

    /** A guess at one target. A stranger's also counts for their address, which bounds how many targets they can try. */
    public boolean guess(AppId app, Caller caller, Counter target, BooleanSupplier isRight) {
        Stream<Counter> address = caller.actor().type() == Actor.Kind.VISITOR
                ? Counter.ofVisitor(Limit.WRONG_GUESSES_PER_ADDRESS, app, caller).stream()
                : Stream.empty();
        return guess(Stream.concat(Stream.of(target), address).toList(), isRight);
    }

    public void clear(Limit limit, TextValue... subject) {
        windows.clear(quota(Counter.of(limit, subject)));
    }

    /** For the hot paths. It does not block, and seldom reaches Redis. */
    CompletableFuture<LeasedUse> lease(Counter counter) {
        return leases.take(quota(counter));
    }

    Refusal exceeded(Limit limit, Duration wait) {
        metrics.limitHit(limit);
        return Refusal.retryLater(Problem.RATE_LIMITED, wait, limit.name());
    }

    private void take(Counter counter) {
        takeFromAll(List.of(counter), 1);
    }

    /** Side by side, so that two counters take no longer than one. Wanting no use only asks for room. */
    private void takeFromAll(List<Counter> counters, int wanted) {
        List<CompletableFuture<Allowance>> answers = counters.stream()
                .map(counter -> windows.take(quota(counter), wanted))
                .toList();
        for (int i = 0; i < counters.size(); i++) {
            Allowance allowance = Futures.await(answers.get(i));
            if (allowance.granted() + allowance.left() == 0) {
                throw exceeded(counters.get(i).limit(), allowance.untilMore());
            }
        }
    }

    private Quota quota(Counter counter) {
        return counter.limit().quota(counter.subject(), scale.factor());
    }
}
