package dev.latchkey.model.outbox;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.secret.Sealed;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Work that was committed with a change and is carried out afterwards, at least once.
 *
 * @param target the id of the tenant's endpoint that it goes to, if it goes to one
 * @param waitingSince when it was queued, or when its Account was resumed if that was later
 * @param failures the different causes for which its tries have failed, and an entry for each try that may have arrived
 */
public record OutboxMessage(
        MessageId id,
        AppId appId,
        MessageKind kind,
        QueuePath queue,
        @Nullable String target,
        Sealed payload,
        int attempts,
        Instant waitingSince,
        List<String> failures) {}
