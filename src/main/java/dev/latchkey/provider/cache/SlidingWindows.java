package dev.latchkey.provider.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.Futures;
import dev.latchkey.model.Resources;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** Counts uses in Redis for all nodes. Each node also counts its own, and goes by those while Redis is away. */
@Singleton
public class SlidingWindows {
    private static final String SCRIPT = Resources.text("redis/sliding-window.lua");
    static final String KEY_PREFIX = "latchkey:limit:";
    private static final int COUNTERS_PER_POOL = 50_000;

    private final RedisLink redis;
    private final Clock clock;
    private final Map<String, Cache<String, LocalWindow>> pools = new ConcurrentHashMap<>();

    SlidingWindows(RedisLink redis, Clock clock) {
        this.redis = redis;
        this.clock = clock;
    }

    /** Takes as many of the wanted uses as are free. Wanting none only looks. */
    public CompletableFuture<Allowance> take(Quota quota, long wanted) {
        long now = clock.millis();
        Request request = Request.cmd(Command.EVAL)
                .arg(SCRIPT)
                .arg(1)
                .arg(KEY_PREFIX + quota.key())
                .arg(now)
                .arg(quota.slotMillis())
                .arg(Quota.SLOTS)
                .arg(quota.max())
                .arg(wanted);
        return redis.send(request).thenApply(reply -> {
            if (reply.isEmpty()) {
                // Looking costs the caller nothing, so it must not make a counter that evicts another.
                LocalWindow own = wanted > 0 ? window(quota) : pool(quota).getIfPresent(quota.key());
                return (own == null ? new LocalWindow() : own).take(quota, wanted, now);
            }
            Allowance shared = allowance(reply.get());
            if (shared.granted() > 0) {
                window(quota).record(quota, shared.granted(), now);
            }
            return shared;
        });
    }

    public void clear(Quota quota) {
        pool(quota).invalidate(quota.key());
        Futures.await(redis.send(Request.cmd(Command.DEL).arg(KEY_PREFIX + quota.key())));
    }

    private LocalWindow window(Quota quota) {
        return pool(quota).get(quota.key(), key -> new LocalWindow());
    }

    private Cache<String, LocalWindow> pool(Quota quota) {
        return pools.computeIfAbsent(
                quota.pool(),
                name -> Caffeine.newBuilder()
                        .maximumSize(COUNTERS_PER_POOL)
                        .expireAfterAccess(Duration.ofHours(1))
                        .build());
    }

    private static Allowance allowance(Response reply) {
        return new Allowance(
                reply.get(0).toLong(),
                reply.get(1).toLong(),
                Duration.ofMillis(reply.get(2).toLong()));
    }
}
