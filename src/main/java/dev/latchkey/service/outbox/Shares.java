package dev.latchkey.service.outbox;

import dev.latchkey.model.outbox.OutboxMessage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Counts the messages in flight for each endpoint and each Account, so that a slow one cannot take all the threads. */
final class Shares {
    /** For an endpoint and for an Account, in the order of a message's shares. */
    private static final List<Integer> LIMITS = List.of(4, 12);

    private final Map<String, Integer> left = new HashMap<>();

    synchronized void take(OutboxMessage message) {
        for (int i = 0; i < message.shares().size(); i++) {
            String share = message.shares().get(i);
            left.put(share, left.getOrDefault(share, LIMITS.get(i)) - 1);
        }
    }

    synchronized void giveBack(OutboxMessage message) {
        for (int i = 0; i < message.shares().size(); i++) {
            String share = message.shares().get(i);
            left.merge(share, 1, Integer::sum);
            left.remove(share, LIMITS.get(i));
        }
    }

    synchronized List<String> usedUp() {
        return left.entrySet().stream()
                .filter(share -> share.getValue() == 0)
                .map(Map.Entry::getKey)
                .toList();
    }
}
