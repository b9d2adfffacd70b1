package dev.latchkey.service.limit;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.secret.Digest;
import java.time.Duration;

/** What senders who are over a limit have lately ended on this node. Many routes answer a repeat as they did the first. */
final class RecentRevocations {
    private final Cache<Digest, Boolean> ended = Caffeine.newBuilder()
            .maximumSize(50_000)
            .expireAfterWrite(Duration.ofMinutes(10))
            .build();

    boolean has(String sender, String target) {
        return ended.getIfPresent(key(sender, target)) != null;
    }

    /** False for a repeat. */
    boolean add(String sender, String target) {
        return ended.asMap().putIfAbsent(key(sender, target), true) == null;
    }

    private static Digest key(String sender, String target) {
        return Digest.of(sender + "\n" + target);
    }
}
