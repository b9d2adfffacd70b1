package dev.latchkey.service.outbox;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.OutboxMessage;
import java.time.Duration;

/** Carries out one kind of outbox message. Each kind has threads of its own, so a slow one delays no other. */
public interface MessageHandler {
    MessageKind kind();

    /** For all Accounts together. One that is alone gets all but an eighth of them, and leaves at least one. */
    int threads();

    /** Throwing has the message tried again later, unless a {@link FailedTry} says otherwise. */
    void handle(OutboxMessage message);

    /** How long after it was queued a message is still worth trying. */
    Duration patience();

    /** Called once for each cause that delays a message, in the transaction that postpones it. */
    default void delayed(OutboxMessage message, FailedTry failure) {}

    /** Called once for a message that failed for good or whose time has run out, in the transaction that deletes it. */
    default void giveUp(OutboxMessage message, FailedTry last) {}

    /** Called again and again on each node, for as long as an endpoint has more waiting than its Account's quota leaves it. */
    default void overflows(AppId app, String target) {}
}
