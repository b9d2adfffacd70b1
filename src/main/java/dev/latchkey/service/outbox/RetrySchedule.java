package dev.latchkey.service.outbox;

import dev.latchkey.model.outbox.OutboxMessage;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** When a message is tried again. */
final class RetrySchedule {
    private static final Duration MAX_DELAY = Duration.ofMinutes(10);
    private static final Duration MAX_DELAY_IN_OUTAGE = Duration.ofSeconds(15);

    /** Short at first, for a server that hangs for some minutes and has passed nothing on. */
    private static final List<Duration> DELAYS_IN_DOUBT = List.of(
            Duration.ofSeconds(5),
            Duration.ofSeconds(30),
            Duration.ofMinutes(1),
            Duration.ofMinutes(1),
            Duration.ofMinutes(10),
            Duration.ofHours(1),
            Duration.ofHours(6));

    private RetrySchedule() {}

    /** Empty if the try that began at {@code began} was the last. */
    static Optional<Instant> next(
            FailedTry failure, OutboxMessage message, Duration patience, Instant began, Instant now) {
        Instant queued = message.waitingSince();
        Instant end = queued.plus(patience);
        if (failure.isPermanent() || !now.isBefore(end)) {
            return Optional.empty();
        }
        if (failure.isInDoubt()) {
            return DELAYS_IN_DOUBT.stream()
                    .skip(FailedTry.doubtsAmong(message.failures()))
                    .findFirst()
                    .map(began::plus);
        }
        // A quarter of the time waited so far: a short fault ends in a short wait, and a long one in few tries.
        Duration delay = Duration.between(queued, now).dividedBy(4).plusSeconds(1);
        // A try that ran into a hanging server has done its waiting already.
        Instant due = failure.isOutage()
                ? began.plus(Collections.min(List.of(delay, MAX_DELAY_IN_OUTAGE)))
                : now.plus(Collections.min(List.of(delay, MAX_DELAY)));
        Instant asked = failure.notBefore();
        // A receiver that asks for more time than is left still gets a last try.
        return Optional.of(asked == null || asked.isBefore(due) ? due : Collections.min(List.of(asked, end)));
    }
}
