package dev.latchkey.service.outbox;

import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.OutboxMessage;
import java.time.Duration;

/** Carries out one kind of outbox message. Each kind has threads of its own, so a slow one delays no other. */
public interface MessageHandler {
    MessageKind kind();

    int threads();

    /** Throwing has the message tried again later. */
    void handle(OutboxMessage message);

    /** How long after it was queued a message is still worth trying. */
    Duration patience();

    /** Called once for a message that is dropped because its time has run out. */
    default void giveUp(OutboxMessage message) {}
}
