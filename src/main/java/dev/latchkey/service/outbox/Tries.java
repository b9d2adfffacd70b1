package dev.latchkey.service.outbox;

import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.provider.database.OutboxRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.log.LogThrottle;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.jboss.logging.Logger;

/** Makes one try of a claimed message, and then deletes it, postpones it or gives it up. */
@Singleton
class Tries {
    private static final Logger LOG = Logger.getLogger(Tries.class);

    /** Bounds the reports about a receiver that never answers the same way twice. */
    private static final int MAX_CAUSES = 10;

    private final OutboxRepository messages;
    private final Transactions transactions;
    private final Clock clock;
    private final LogThrottle throttle = new LogThrottle();

    Tries(OutboxRepository messages, Transactions transactions, Clock clock) {
        this.messages = messages;
        this.transactions = transactions;
        this.clock = clock;
    }

    /** Empty if the message was carried out. */
    Optional<FailedTry> make(MessageHandler handler, OutboxMessage message) {
        Instant began = clock.instant();
        try {
            handler.handle(message);
        } catch (RuntimeException thrown) {
            FailedTry failure = FailedTry.of(thrown);
            RetrySchedule.next(failure, message, handler.patience(), began, clock.instant())
                    .ifPresentOrElse(
                            due -> postpone(handler, message, failure, due), () -> giveUp(handler, message, failure));
            return Optional.of(failure);
        }
        // Not in the Account's queue, where a refusal would have the message sent again.
        Owner.SERVER.run(() -> messages.delete(message));
        return Optional.empty();
    }

    private void postpone(MessageHandler handler, OutboxMessage message, FailedTry failure, Instant due) {
        String cause = failure.fingerprint();
        boolean isNews = !message.failures().contains(cause)
                && Set.copyOf(message.failures()).size() < MAX_CAUSES;
        LOG.logf(
                isNews ? throttle.levelFor(message.kind() + " " + message.target() + " " + cause) : Logger.Level.DEBUG,
                "%s is delayed, and others may be for the same cause: %s",
                name(message),
                failure.detail());
        if (isNews) {
            transactions.run(() -> {
                if (messages.postpone(message, due, cause)) {
                    handler.delayed(message, failure);
                }
            });
        } else {
            messages.postpone(message, due, failure.isInDoubt() ? cause : null);
        }
    }

    /** A dead endpoint gets one warning in a while, however many of its messages end. */
    void giveUp(MessageHandler handler, OutboxMessage message, FailedTry failure) {
        LOG.logf(
                message.target() == null ? Logger.Level.WARN : throttle.levelFor("given up " + message.queue()),
                "%s is given up at try %d%s: %s",
                name(message),
                message.attempts(),
                failure.isInDoubt() ? ", and may or may not have arrived" : "",
                failure.detail());
        try {
            transactions.run(() -> {
                if (messages.delete(message)) {
                    handler.giveUp(message, failure);
                }
            });
        } catch (Refusal databaseAway) {
            throw databaseAway;
        } catch (RuntimeException unreadable) {
            LOG.errorf(
                    unreadable, "The end of %s cannot be recorded", message.id().value());
            messages.delete(message);
        }
    }

    private static String name(OutboxMessage message) {
        return "The %s %s of %s%s"
                .formatted(
                        message.kind().wireName(),
                        message.id().value(),
                        message.appId().value(),
                        message.target() == null ? "" : " to " + message.target());
    }
}
