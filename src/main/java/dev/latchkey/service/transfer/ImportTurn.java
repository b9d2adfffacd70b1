package dev.latchkey.service.transfer;

import dev.latchkey.model.Futures;
import dev.latchkey.model.transfer.Import;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.turns.Turn;
import dev.latchkey.model.turns.Turns;
import dev.latchkey.provider.database.ImportRepository;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * What lets a run go on: its lease on the import, and its turn among the runs of this node. A file can only be read from its start,
 * so a run stays open while it waits for its next turn.
 */
final class ImportTurn implements AutoCloseable {
    static final Duration LEASE = Duration.ofSeconds(20);

    /** How long a run keeps its turn while it reads on without finishing a batch. */
    private static final Duration SLICE = Duration.ofSeconds(1);

    private static final Duration MIN_STAY = Duration.ofSeconds(5);

    /**
     * What the runs of one node share.
     *
     * @param placeWanted set while an Account waits for a run to be closed
     */
    record Node(Turns turns, AtomicBoolean stopping, AtomicBoolean placeWanted) {}

    /** This worker must leave the import: it is stopping or wanted elsewhere, or the import was paused, deleted or taken over. */
    static final class Interrupted extends RuntimeException {
        Interrupted() {
            super(null, null, false, false);
        }
    }

    private final Node node;
    private final ImportRepository imports;
    private final Clock clock;
    private final Import job;
    private final Owner owner;
    private final long openedAt = System.nanoTime();
    private CompletableFuture<Turn> turn;
    private Instant leaseEnd;
    private long leasedAt = openedAt;
    private long turnBegan = openedAt;
    private long nanosToFirstBatch;

    ImportTurn(Node node, ImportWorkers.Tools tools, Import job, Owner owner, Instant leaseEnd) {
        this.node = node;
        this.imports = tools.imports();
        this.clock = tools.clock();
        this.job = job;
        this.owner = owner;
        this.leaseEnd = leaseEnd;
        this.turn = node.turns().take(owner);
    }

    void awaitTurn() {
        await(turn);
        turnBegan = System.nanoTime();
    }

    /** Keeps the lease meanwhile. */
    void await(CompletableFuture<?> something) {
        while (!something.isDone()) {
            renewLease();
            something
                    .handle((result, failure) -> true)
                    .completeOnTimeout(false, 500, TimeUnit.MILLISECONDS)
                    .join();
        }
        Futures.await(something);
    }

    /** Call it often while reading. It may wait for another turn, once the write that is under way has ended. */
    void pace(CompletableFuture<?> writing) {
        renewLease();
        if (System.nanoTime() - turnBegan > SLICE.toNanos()) {
            letOthersGo(writing);
        }
    }

    /** To open the file again costs as much as it did this time, so a run leaves only once it has done twice that in real work. */
    void endBatch(CompletableFuture<?> writing) {
        long open = System.nanoTime() - openedAt;
        nanosToFirstBatch = nanosToFirstBatch == 0 ? open : nanosToFirstBatch;
        if (open > Math.max(3 * nanosToFirstBatch, MIN_STAY.toNanos())
                && node.placeWanted().compareAndSet(true, false)) {
            throw new Interrupted();
        }
        letOthersGo(writing);
    }

    void renewLease() {
        if (node.stopping().get()) {
            throw new Interrupted();
        }
        if (System.nanoTime() - leasedAt > LEASE.dividedBy(4).toNanos()) {
            Instant end = clock.instant().plus(LEASE);
            if (!imports.renewLease(job, leaseEnd, end)) {
                throw new Interrupted();
            }
            leaseEnd = end;
            leasedAt = System.nanoTime();
        }
    }

    void endLease() {
        imports.endLease(job, leaseEnd);
    }

    @Override
    public void close() {
        var unused = turn.thenAccept(Turn::close);
    }

    private void letOthersGo(CompletableFuture<?> writing) {
        if (!node.turns().hasRoom()) {
            await(writing);
            close();
            turn = node.turns().take(owner);
            awaitTurn();
        }
    }
}
