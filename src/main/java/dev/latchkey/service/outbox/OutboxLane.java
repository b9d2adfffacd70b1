package dev.latchkey.service.outbox;

import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.outbox.QueuePath;
import dev.latchkey.provider.database.IndexPlans;
import dev.latchkey.provider.database.OutboxQueueRepository;
import dev.latchkey.provider.database.OutboxRepository;
import dev.latchkey.provider.log.LogThrottle;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;

/** Works off one kind of message. One thread claims, waking on a notice and polling in case it was lost, and others carry out. */
final class OutboxLane {
    private static final Logger LOG = Logger.getLogger(OutboxLane.class);
    private static final Duration POLL_INTERVAL = Duration.ofSeconds(1);
    /** A thread rests after finding its server away, or a long queue would be tried at full speed over and over. */
    private static final Duration REST_IN_OUTAGE = Duration.ofSeconds(1);

    /** What a lane works with. */
    @Singleton
    record Tools(
            OutboxRepository messages,
            OutboxQueueRepository queues,
            IndexPlans plans,
            Holds holds,
            Tries tries,
            Clock clock) {}

    private final MessageHandler handler;
    private final Tools tools;
    private final OutboxLeases leases;
    private final QueueOrder order;
    private final LaneTurns turns;
    private final ExecutorService threads;
    private final Semaphore wakeUps = new Semaphore(0);
    private final AtomicBoolean mayHaveReady = new AtomicBoolean();
    private final LogThrottle throttle = new LogThrottle();
    private long nextPollNanos = System.nanoTime();
    private volatile boolean stopping;

    OutboxLane(MessageHandler handler, Tools tools) {
        this.handler = handler;
        this.tools = tools;
        this.leases = new OutboxLeases(tools.messages());
        this.order = new QueueOrder(handler.kind(), tools.queues());
        this.turns = new LaneTurns(handler.threads());
        this.threads = Executors.newCachedThreadPool(
                work -> new Thread(work, "outbox-" + handler.kind().wireName()));
    }

    void start() {
        threads.execute(this::dispatch);
    }

    void wake(QueuePath account) {
        order.announce(account);
        mayHaveReady.set(true);
        wakeUps.release();
    }

    void stop() {
        stopping = true;
        wakeUps.release();
    }

    void awaitStop() throws InterruptedException {
        threads.awaitTermination(5, TimeUnit.SECONDS);
    }

    private void dispatch() {
        try {
            while (!stopping) {
                wakeUps.drainPermits();
                if (!step()) {
                    var unused = wakeUps.tryAcquire(nextPollNanos - System.nanoTime(), TimeUnit.NANOSECONDS);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            threads.shutdown();
        }
    }

    /** Whether there is more to do at once. */
    private boolean step() {
        try {
            Instant now = tools.clock().instant();
            leases.renewHalfSpent(now);
            if (System.nanoTime() - nextPollNanos >= 0) {
                poll(now);
            }
            return turns.hasRoom() && mayHaveReady.getAndSet(false) && startSome(now);
        } catch (RuntimeException e) {
            LOG.logf(
                    e instanceof Refusal ? Logger.Level.DEBUG : throttle.levelFor(e.toString()),
                    "The outbox cannot be read: %s",
                    e.toString());
            nextPollNanos = System.nanoTime() + POLL_INTERVAL.toNanos();
            return false;
        }
    }

    /** A backlog is moved batch by batch, with claims between and as much time for rest as for work. */
    private void poll(Instant now) {
        long began = System.nanoTime();
        boolean more = tools.plans().get(() -> {
            boolean checked = tools.holds().checkNext(handler.kind(), now);
            return tools.queues().promoteSome(handler.kind(), now) == OutboxQueueRepository.BATCH || checked;
        });
        long ended = System.nanoTime();
        nextPollNanos =
                more ? ended + Math.min(ended - began, POLL_INTERVAL.toNanos()) : began + POLL_INTERVAL.toNanos();
        mayHaveReady.set(true);
    }

    private boolean startSome(Instant now) {
        ClaimRound round = new ClaimRound(tools, order, turns, handler.patience(), now);
        ClaimRound.End end = round.run();
        for (ClaimRound.Claim claim : round.claims()) {
            leases.hold(claim.message(), round.leaseEnd());
            threads.execute(() -> claim.place().owner().run(() -> carryOut(claim)));
        }
        if (end != ClaimRound.End.NOTHING_READY) {
            mayHaveReady.set(true);
        }
        return end == ClaimRound.End.MORE_TO_DO;
    }

    private void carryOut(ClaimRound.Claim claim) {
        try {
            if (claim.purpose() == ClaimRound.Purpose.GIVE_UP) {
                tools.tries().giveUp(handler, claim.message(), FailedTry.temporary("its endpoint keeps failing", null));
            } else {
                makeTry(claim.message(), claim.purpose() == ClaimRound.Purpose.PROBE);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException e) {
            LOG.debugf("The outbox cannot be written, so the lease will run out: %s", e.toString());
        } finally {
            leases.release(claim.message());
            claim.place().giveBack().run();
            wakeUps.release();
        }
    }

    private void makeTry(OutboxMessage message, boolean isProbe) throws InterruptedException {
        FailedTry failure = tools.tries().make(handler, message).orElse(null);
        if (failure == null || failure.isPermanent()) {
            tools.holds().answered(message, isProbe);
            return;
        }
        if (!failure.isOwnFault()) {
            tools.holds().failed(message);
        }
        if (failure.isOutage()) {
            Thread.sleep(REST_IN_OUTAGE.toMillis());
        }
    }
}
