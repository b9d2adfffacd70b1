package dev.latchkey.model.outbox;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.secret.Sealed;
import java.time.Instant;
import java.util.List;

/**
 * Work that was committed with a change and is carried out afterwards, at least once.
 *
 * @param shares for a message to a tenant's endpoint, the ids of that endpoint and of its Account, and otherwise nothing
 * @param failures the different causes for which its tries have failed, and an entry for each try that may have arrived
 */
public record OutboxMessage(
        MessageId id,
        AppId appId,
        MessageKind kind,
        Sealed payload,
        int attempts,
        Instant createdAt,
        List<String> shares,
        List<String> failures) {}
