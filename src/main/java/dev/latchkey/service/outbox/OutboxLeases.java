package dev.latchkey.service.outbox;

import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.provider.database.OutboxRepository;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The messages that a lane is working on. Renewing their leases keeps a slow try from being made twice at once. */
final class OutboxLeases {
    /** Short enough that a killed node holds nothing up for long. */
    static final Duration LENGTH = Duration.ofSeconds(30);

    private final OutboxRepository messages;
    private final Map<OutboxMessage, Instant> ends = new ConcurrentHashMap<>();

    OutboxLeases(OutboxRepository messages) {
        this.messages = messages;
    }

    void hold(OutboxMessage message, Instant end) {
        ends.put(message, end);
    }

    void release(OutboxMessage message) {
        ends.remove(message);
    }

    void renewHalfSpent(Instant now) {
        ends.forEach((message, end) -> {
            if (now.plus(LENGTH.dividedBy(2)).isAfter(end)) {
                messages.renewLease(message, end, now.plus(LENGTH));
                ends.replace(message, now.plus(LENGTH));
            }
        });
    }
}
