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
import java.util.concurrent.CompletableFuture;

/** Counts uses in Redis for all nodes. Each node also counts its own, and goes by those while Redis is away. */
@Singleton
public class SlidingWindows {
    private static final String SCRIPT = Resources.text("redis/sliding-window.lua");
    static final String KEY_PREFIX = "latchkey:limit:";

    private final RedisLink redis;
    private final Clock clock;
    private final Cache<String, LocalWindow> local = Caffeine.newBuilder()
            .maximumSize(100_000)
            .expireAfterAccess(Duration.ofHours(1))
            .build();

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
                return window(quota).take(quota, wanted, now);
            }
            Allowance shared = allowance(reply.get());
            if (shared.granted() > 0) {
                window(quota).record(quota, shared.granted(), now);
            }
            return shared;
        });
    }

    public void clear(Quota quota) {
        local.invalidate(quota.key());
        Futures.await(redis.send(Request.cmd(Command.DEL).arg(KEY_PREFIX + quota.key())));
    }

    private LocalWindow window(Quota quota) {
        return local.get(quota.key(), key -> new LocalWindow());
    }

    private static Allowance allowance(Response reply) {
        return new Allowance(
                reply.get(0).toLong(),
                reply.get(1).toLong(),
                Duration.ofMillis(reply.get(2).toLong()));
    }
}
