package dev.latchkey.service.workers;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.turns.Turn;
import dev.latchkey.model.turns.Turns;
import dev.latchkey.provider.database.LargeResults;
import dev.latchkey.provider.threads.CallerContext;
import dev.latchkey.provider.threads.LowPriorityThreads;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The threads on which requests wait for the database, a hash or another server. A request that waits for one holds none. */
@Singleton
public class WorkerThreads {
    public enum Pacing {
        WHEN_BUSY,
        /** For a revocation. */
        NEVER
    }

    /** Quarkus has at least 200, and needs a few for itself. */
    private static final int THREADS = 192;

    private final Turns turns = Turns.of("a worker thread", THREADS, 3).withQueue(1000, Duration.ofSeconds(20));
    private final Demand demand = new Demand(Runtime.getRuntime().availableProcessors(), System::nanoTime);
    private final ExecutorService pool;
    private final LowPriorityThreads lowPriority;
    private final CoreShares cores;
    private final LargeResults largeResults;

    WorkerThreads(ExecutorService pool, LowPriorityThreads lowPriority, CoreShares cores, LargeResults largeResults) {
        this.largeResults = largeResults;
        this.lowPriority = lowPriority;
        this.cores = cores;
        this.pool = pool;
    }

    /** Never blocks its caller. */
    public <T> CompletableFuture<T> submit(Owner owner, Supplier<T> work) {
        return submit(owner, Pacing.WHEN_BUSY, work);
    }

    public <T> CompletableFuture<T> submit(Owner owner, Pacing pacing, Supplier<T> work) {
        CompletableFuture<Executor> reserved = reserve(owner, pacing);
        // Not from the thread that hands the turn over: a new thread would inherit its priority, and the work its
        // context.
        Executor from = reserved.isDone() ? Runnable::run : CallerContext.executor();
        return reserved.thenComposeAsync(thread -> CompletableFuture.supplyAsync(work, thread), from);
    }

    /** A thread for one task, which must then be given to it. */
    public CompletableFuture<Executor> reserve(Owner owner, Pacing pacing) {
        return turns.take(owner).thenCompose(turn -> paced(turn, owner, pacing));
    }

    /** From a part of its own, so that no flood of an Account's visitors keeps its managers from stopping that flood. */
    public CompletableFuture<Executor> reserveForManager(Owner owner, Pacing pacing) {
        return turns.take(new Owner("the management of " + owner.account(), owner.party()))
                .thenCompose(turn -> paced(turn, owner, pacing));
    }

    private CompletableFuture<Executor> paced(Turn turn, Owner owner, Pacing pacing) {
        Owner part = turn.owner();
        if (!demand.crowdsOthers(owner.account(), part.account(), turn.heldWith(), cores.heldBack(part))
                || pacing == Pacing.NEVER) {
            return CompletableFuture.completedFuture(thread(turn, owner, pool));
        }
        return cores.take(part)
                .whenComplete((ended, refusal) -> {
                    if (refusal != null) {
                        turn.close();
                    }
                })
                .thenApply(ended -> thread(
                        turn,
                        owner,
                        task -> lowPriority.execute(() -> {
                            try {
                                task.run();
                            } finally {
                                ended.run();
                            }
                        })));
    }

    private Executor thread(Turn turn, Owner owner, Executor threads) {
        return task -> {
            // An idle thread of Quarkus's pool keeps its last task, and would keep the whole reply with it.
            AtomicReference<@Nullable Runnable> once = new AtomicReference<>(task);
            try {
                threads.execute(() ->
                        turn.run(() -> owner.run(() -> largeResults.asRequest(requireNonNull(once.getAndSet(null))))));
            } catch (RejectedExecutionException stopping) {
                turn.close();
                throw stopping;
            }
        };
    }
}
