package dev.latchkey.service.outbox;

import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.provider.database.OutboxRepository;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Works off one kind of message. One thread claims, waking on a notice and polling in case it was lost, and others carry out. */
final class OutboxLane {
    private static final Logger LOG = Logger.getLogger(OutboxLane.class);
    private static final Duration POLL_INTERVAL = Duration.ofSeconds(1);
    /** A thread rests after finding its server away, or a long queue would be tried at full speed over and over. */
    private static final Duration REST_IN_OUTAGE = Duration.ofSeconds(1);

    private final MessageHandler handler;
    private final OutboxRepository messages;
    private final Tries tries;
    private final Clock clock;
    private final OutboxLeases leases;
    private final Semaphore wakeUps = new Semaphore(0);
    private final Shares shares = new Shares();
    private final Semaphore freeThreads;
    private final ExecutorService threads;
    private volatile boolean stopping;

    OutboxLane(MessageHandler handler, OutboxRepository messages, Tries tries, Clock clock) {
        this.handler = handler;
        this.messages = messages;
        this.tries = tries;
        this.clock = clock;
        this.leases = new OutboxLeases(messages);
        this.freeThreads = new Semaphore(handler.threads());
        this.threads = Executors.newCachedThreadPool(
                work -> new Thread(work, "outbox-" + handler.kind().wireName()));
    }

    void start() {
        threads.execute(this::dispatch);
    }

    void wake() {
        wakeUps.release();
    }

    void stop() {
        stopping = true;
        wake();
    }

    void awaitStop() throws InterruptedException {
        threads.awaitTermination(5, TimeUnit.SECONDS);
    }

    private void dispatch() {
        try {
            while (!stopping) {
                wakeUps.drainPermits();
                if (!startNext()) {
                    var unused = wakeUps.tryAcquire(POLL_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            threads.shutdown();
        }
    }

    private boolean startNext() {
        try {
            Instant now = clock.instant();
            leases.renewHalfSpent(now);
            if (freeThreads.availablePermits() == 0) {
                return false;
            }
            Instant leaseEnd = now.plus(OutboxLeases.LENGTH);
            Optional<OutboxMessage> claimed = messages.claim(handler.kind(), shares.usedUp(), now, leaseEnd);
            claimed.ifPresent(message -> {
                freeThreads.acquireUninterruptibly();
                shares.take(message);
                leases.hold(message, leaseEnd);
                threads.execute(() -> carryOut(message));
            });
            return claimed.isPresent();
        } catch (RuntimeException e) {
            LOG.debugf("The outbox cannot be read: %s", e.toString());
            return false;
        }
    }

    private void carryOut(OutboxMessage message) {
        try {
            if (tries.make(handler, message).filter(FailedTry::isOutage).isPresent()) {
                Thread.sleep(REST_IN_OUTAGE.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException e) {
            LOG.debugf("The outbox cannot be written, so the lease will run out: %s", e.toString());
        } finally {
            leases.release(message);
            shares.giveBack(message);
            freeThreads.release();
            wake();
        }
    }
}
