package dev.latchkey.provider.cache;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.Footprint;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.text.TextValue;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * A bounded cache of database rows that all nodes drop when they change. What does not exist is not remembered, so
 * creating a row needs no announcement.
 */
public final class RowCache<V> {
    public static final Duration LIFE = Duration.ofMinutes(5);

    private static final String BY_PREFIX = "*";

    /** A larger row counts as several, or one tenant's rows could fill the heap. */
    private static final int BYTES_PER_ENTRY = 3 << 10;

    private final String name;
    private final CacheInvalidation invalidation;
    private final AsyncCache<String, V> entries;

    public RowCache(String name, int maxEntries, CacheInvalidation invalidation) {
        this.name = name;
        this.invalidation = invalidation;
        this.entries = Caffeine.newBuilder()
                .maximumWeight(maxEntries)
                .<String, V>weigher((key, row) -> Math.toIntExact(1 + Footprint.of(row) / BYTES_PER_ENTRY))
                .expireAfterWrite(LIFE)
                .executor(Runnable::run)
                .buildAsync();
        invalidation.register(name, key -> entries.asMap().remove(key));
        invalidation.register(
                name + BY_PREFIX, prefix -> entries.asMap().keySet().removeIf(key -> key.startsWith(prefix)));
    }

    public CompletableFuture<Optional<V>> get(String key, Supplier<CompletableFuture<Optional<V>>> load) {
        if (!invalidation.isCurrent()) {
            return load.get();
        }
        // The pending load is what is cached, so a change that commits while it runs drops its result too.
        return entries.get(key, (missing, executor) -> load.get().thenApply(found -> found.orElse(null)))
                .thenApply(Optional::ofNullable);
    }

    /** Call it inside the transaction that changes the row. */
    public void invalidate(String key) {
        invalidation.announce(name, key);
    }

    /** The same for all the rows whose key starts like this. */
    public void invalidateAll(String prefix) {
        invalidation.announce(name + BY_PREFIX, prefix);
    }

    /** With the App in it, no claim of a token can name a row that was cached for another App. */
    public static String key(AppId app, TextValue id) {
        return app.value() + " " + id.value();
    }
}
