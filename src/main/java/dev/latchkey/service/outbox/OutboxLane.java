package dev.latchkey.service.outbox;

import dev.latchkey.model.Futures;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.provider.database.OutboxRepository;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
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
    /** Longer than any handler takes, and short enough that a killed node holds nothing up for long. */
    private static final Duration LEASE = Duration.ofSeconds(30);

    private static final Duration MAX_DELAY = Duration.ofMinutes(10);

    private final MessageHandler handler;
    private final OutboxRepository messages;
    private final Clock clock;
    private final Semaphore wakeUps = new Semaphore(0);
    private final Shares shares = new Shares();
    private final Semaphore freeThreads;
    private final ExecutorService threads;
    private volatile boolean stopping;

    OutboxLane(MessageHandler handler, OutboxRepository messages, Clock clock) {
        this.handler = handler;
        this.messages = messages;
        this.clock = clock;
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
                if (freeThreads.availablePermits() == 0 || !startNext()) {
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
            Optional<OutboxMessage> claimed = messages.claim(handler.kind(), shares.usedUp(), now, now.plus(LEASE));
            claimed.ifPresent(message -> {
                freeThreads.acquireUninterruptibly();
                shares.take(message);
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
            handle(message);
        } catch (RuntimeException e) {
            LOG.debugf("The outbox cannot be written, so the lease will run out: %s", e.toString());
        } finally {
            shares.giveBack(message);
            freeThreads.release();
            wake();
        }
    }

    private void handle(OutboxMessage message) {
        try {
            handler.handle(message);
            messages.delete(message);
        } catch (RuntimeException failure) {
            Duration age = Duration.between(message.createdAt(), clock.instant());
            boolean retry = age.compareTo(handler.patience()) < 0;
            LOG.warnf(
                    "Try %d of %s %s failed%s: %s",
                    message.attempts(),
                    message.kind().wireName(),
                    message.id().value(),
                    retry ? "" : ", and was the last",
                    TypedText.printable(Futures.cause(failure).toString(), 300));
            if (retry) {
                messages.postpone(message, clock.instant().plus(delayAt(age)));
            } else if (messages.delete(message)) {
                handler.giveUp(message);
            }
        }
    }

    /** A quarter of the time waited so far: a short outage ends in a short wait, and a long one in few tries. */
    private static Duration delayAt(Duration age) {
        return Collections.min(List.of(age.dividedBy(4).plusSeconds(1), MAX_DELAY));
    }
}
