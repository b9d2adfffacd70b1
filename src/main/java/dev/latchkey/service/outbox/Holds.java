package dev.latchkey.service.outbox;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.outbox.Hold;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.outbox.QueuePath;
import dev.latchkey.provider.database.OutboxHoldRepository;
import dev.latchkey.provider.database.OutboxQueueRepository;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** A circuit breaker for each endpoint, and the same for suspended Accounts. A message that is held costs nothing until it leaves. */
@Singleton
class Holds {
    private static final int FAILURES_TO_HOLD = 8;
    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final Duration MAX_TIME_TO_PROBE = Duration.ofMinutes(1);
    private static final Duration FOR_GOOD = Duration.ofDays(100 * 365);

    private final OutboxHoldRepository holds;
    private final OutboxQueueRepository queues;
    private final Clock clock;
    private final Cache<QueuePath, Integer> failuresInARow = Caffeine.newBuilder()
            .expireAfterWrite(Duration.ofMinutes(5))
            .maximumSize(20_000)
            .build();

    Holds(OutboxHoldRepository holds, OutboxQueueRepository queues, Clock clock) {
        this.holds = holds;
        this.queues = queues;
        this.clock = clock;
    }

    void failed(OutboxMessage message) {
        if (message.target() != null
                && failuresInARow.asMap().merge(message.queue(), 1, Integer::sum) >= FAILURES_TO_HOLD) {
            Instant now = clock.instant();
            holds.markFailing(message.queue(), now, now.plus(PAUSE));
        }
    }

    void answered(OutboxMessage message, boolean wasProbe) {
        Integer failures = failuresInARow.asMap().remove(message.queue());
        if (wasProbe || (failures != null && failures >= FAILURES_TO_HOLD)) {
            holds.lift(message.queue(), clock.instant());
        }
    }

    boolean takeProbe(QueuePath endpoint) {
        return holds.takeProbe(endpoint);
    }

    void holdFailing(QueuePath endpoint, Instant now, Duration patience) {
        if (holds.lockIfFailing(endpoint)) {
            queues.hold(endpoint, now, endpoint, patience);
        }
    }

    void holdSuspended(QueuePath queue, Instant now) {
        QueuePath account = queue.upTo(QueuePath.Level.ACCOUNT);
        holds.markSuspended(account, now);
        queues.hold(queue, now, account, FOR_GOOD);
    }

    /** Sees to the hold that has been due longest, and says whether there was one. */
    boolean checkNext(MessageKind kind, Instant now) {
        holds.liftResumed(kind, now);
        Optional<Hold> due = holds.lockDue(kind, now);
        due.ifPresent(hold -> {
            if (holds.deleteIfEmpty(hold)) {
                return;
            }
            if (hold.state() == Hold.State.LIFTED) {
                release(hold, now);
            } else {
                probe(hold, now);
            }
        });
        return due.isPresent();
    }

    /** An endpoint gets no more than it is about to take, or one that fails again would have its whole backlog moved each time. */
    private void release(Hold hold, Instant now) {
        boolean moved = !queues.hasBatchReady(hold.name()) && holds.releaseSome(hold, now);
        holds.checkAgain(hold, Hold.State.LIFTED, moved ? now : now.plus(PAUSE));
    }

    private void probe(Hold hold, Instant now) {
        holds.releaseProbe(hold, now);
        Duration delay = Duration.between(hold.since(), now).abs().dividedBy(4).plus(PAUSE);
        holds.checkAgain(hold, Hold.State.PROBING, now.plus(Collections.min(List.of(delay, MAX_TIME_TO_PROBE))));
    }
}
