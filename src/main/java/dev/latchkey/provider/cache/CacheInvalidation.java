package dev.latchkey.provider.cache;

import dev.latchkey.provider.database.CacheChangeRepository;
import dev.latchkey.provider.database.Transactions;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Vertx;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;

/**
 * Keeps every node's caches true. A change is dropped on its own node at commit, on the others when the Redis notice
 * arrives, and at the latest when they next poll the table that the change's transaction wrote to.
 */
@Singleton
public class CacheInvalidation {
    private static final Logger LOG = Logger.getLogger(CacheInvalidation.class);
    private static final Duration POLL_INTERVAL = Duration.ofSeconds(2);
    /** A change is stamped just before its commit, so a poll looks back by far more than a commit takes. */
    private static final Duration OVERLAP = Duration.ofSeconds(10);

    private static final Duration MAX_STALENESS = Duration.ofSeconds(5);

    private final CacheChangeRepository changes;
    private final Transactions transactions;
    private final Broadcasts broadcasts;
    private final Vertx vertx;
    private final Map<String, Consumer<String>> caches = new ConcurrentHashMap<>();
    private volatile Instant polledUpTo = Instant.EPOCH;
    private volatile Set<Long> seen = Set.of();
    private volatile long lastPollNanos = System.nanoTime();

    CacheInvalidation(CacheChangeRepository changes, Transactions transactions, Broadcasts broadcasts, Vertx vertx) {
        this.changes = changes;
        this.transactions = transactions;
        this.broadcasts = broadcasts;
        this.vertx = vertx;
    }

    void register(String cacheName, Consumer<String> drop) {
        caches.put(cacheName, drop);
    }

    /** Call it inside the transaction that makes the change. */
    void announce(String cacheName, String key) {
        String cacheKey = cacheName + " " + key;
        transactions.beforeCommit(() -> changes.insert(cacheKey));
        transactions.afterCommit(() -> broadcasts.publish(Broadcasts.Channel.CACHE, cacheKey));
    }

    /** False while this node may have missed a change, and must not answer from its caches. */
    boolean isCurrent() {
        return System.nanoTime() - lastPollNanos < MAX_STALENESS.toNanos();
    }

    void start(@Observes @Priority(0) StartupEvent event) {
        broadcasts.listen(Broadcasts.Channel.CACHE, this::drop);
        poll();
    }

    private void poll() {
        long startedAt = System.nanoTime();
        var unused = changes.since(polledUpTo.minus(OVERLAP))
                .orTimeout(MAX_STALENESS.toSeconds(), TimeUnit.SECONDS)
                .whenComplete((result, failure) -> {
                    if (failure == null) {
                        apply(result);
                        lastPollNanos = startedAt;
                    } else {
                        LOG.debugf("Cannot poll for changes: %s", failure.toString());
                    }
                    vertx.setTimer(POLL_INTERVAL.toMillis(), timer -> poll());
                });
    }

    private void apply(CacheChangeRepository.Changes result) {
        Set<Long> applied = seen;
        result.changes().stream()
                .filter(change -> !applied.contains(change.id()))
                .forEach(change -> drop(change.cacheKey()));
        seen = result.changes().stream().map(CacheChangeRepository.Change::id).collect(Collectors.toSet());
        polledUpTo = result.asOf();
    }

    private void drop(String cacheKey) {
        String[] parts = cacheKey.split(" ", 2);
        Consumer<String> cache = caches.get(parts[0]);
        if (cache != null && parts.length == 2) {
            cache.accept(parts[1]);
        }
    }
}
