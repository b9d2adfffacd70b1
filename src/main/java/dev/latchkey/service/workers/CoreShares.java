package dev.latchkey.service.workers;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.turns.Turn;
import dev.latchkey.model.turns.Turns;
import dev.latchkey.provider.threads.CpuLoad;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;

/**
 * Paces busy Accounts, so that the cores have room for quiet ones. The system shares cores by thread, here and in PostgreSQL,
 * so a few Accounts with many threads would get nearly all.
 *
 * <p>Each has turns for half of the cores. With n of them, a turn is kept n times as long as its request took, so together they
 * have that half, in equal parts of time. A request counts for one slice at most, as it may be waiting and not working. The slice
 * shrinks while cores are idle, and so lets more through.
 */
@Singleton
class CoreShares {
    private static final int TURNS = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
    private static final double TARGET_LOAD = 0.7;
    private static final long LONGEST_SLICE = Duration.ofMillis(100).toNanos();
    private static final long SHORTEST_SLICE = Duration.ofMillis(1).toNanos() / 20;
    private static final long TICK_MILLIS = 250;

    /** Longer than a turn is waited for. */
    private final Cache<String, Turns> turns =
            Caffeine.newBuilder().expireAfterAccess(Duration.ofMinutes(1)).build();

    private final Set<String> begunThisTick = ConcurrentHashMap.newKeySet();
    private final Cache<String, Boolean> active =
            Caffeine.newBuilder().expireAfterWrite(Duration.ofSeconds(2)).build();
    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(
            1, work -> new Thread(work, "core-shares"), new ThreadPoolExecutor.DiscardPolicy());
    private final CpuLoad load;
    private volatile long slice = LONGEST_SLICE;

    CoreShares(CpuLoad load) {
        this.load = load;
        var unused = timer.scheduleWithFixedDelay(this::adjust, TICK_MILLIS, TICK_MILLIS, MILLISECONDS);
    }

    @PreDestroy
    void stop() {
        timer.shutdownNow();
    }

    /** Completes when the request may begin, with what to call at its end, or fails with 503. */
    CompletableFuture<Runnable> take(Owner owner) {
        return turns.get(
                        owner.account(),
                        key -> Turns.of("a core", TURNS, TURNS).withQueue(1000, Duration.ofSeconds(20)))
                .take(owner)
                .thenApply(this::begin);
    }

    int heldBack(Owner owner) {
        Turns its = turns.getIfPresent(owner.account());
        return its == null ? 0 : its.waiting();
    }

    private Runnable begin(Turn turn) {
        long began = System.nanoTime();
        begunThisTick.add(turn.owner().account());
        active.put(turn.owner().account(), true);
        long accounts = Math.max(1, active.estimatedSize());
        closeAfter(turn, accounts * slice);
        return () -> closeAfter(turn, (accounts - 1) * (System.nanoTime() - began));
    }

    private void closeAfter(Turn turn, long nanos) {
        var unused = timer.schedule(turn::close, nanos, NANOSECONDS);
    }

    private void adjust() {
        active.cleanUp();
        boolean hasRoom = !begunThisTick.isEmpty() && load.sinceLastAsked() < TARGET_LOAD;
        begunThisTick.clear();
        slice = hasRoom ? Math.max(SHORTEST_SLICE, slice * 3 / 4) : Math.min(LONGEST_SLICE, slice * 2);
    }
}
