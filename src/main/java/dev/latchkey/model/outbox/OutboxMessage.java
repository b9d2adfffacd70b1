package dev.latchkey.model.outbox;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.secret.Sealed;
import java.time.Instant;

/** Work that was committed with a change and is carried out afterwards, at least once. */
public record OutboxMessage(
        MessageId id, AppId appId, MessageKind kind, Sealed payload, int attempts, Instant createdAt) {}
