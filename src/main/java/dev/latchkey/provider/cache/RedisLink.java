package dev.latchkey.provider.cache;

import dev.latchkey.model.Futures;
import io.quarkus.runtime.ShutdownEvent;
import io.vertx.core.Future;
import io.vertx.mutiny.redis.client.Redis;
import io.vertx.redis.client.RedisConnection;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Talks to Redis, and stops trying for a moment after a failure so that an outage adds no wait to requests. */
@Singleton
public class RedisLink {
    private static final Logger LOG = Logger.getLogger(RedisLink.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(1);
    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(1);

    private final Redis redis;
    private final AtomicBoolean away = new AtomicBoolean();
    private final AtomicLong nextTry = new AtomicLong(System.nanoTime());
    private volatile boolean stopped;

    RedisLink(Redis redis) {
        this.redis = redis;
    }

    void stop(@Observes ShutdownEvent event) {
        stopped = true;
    }

    public boolean isAway() {
        return away.get();
    }

    /** Empty while Redis is away. */
    CompletableFuture<Optional<Response>> send(Request request) {
        if (away.get() && !mayTryAgain()) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        return redis.getDelegate()
                .send(request)
                .toCompletionStage()
                .toCompletableFuture()
                .orTimeout(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                .handle((response, failure) -> {
                    report(failure);
                    return Optional.ofNullable(response);
                });
    }

    Future<RedisConnection> connect() {
        return redis.getDelegate().connect();
    }

    void report(@Nullable Throwable failure) {
        if (failure != null && !stopped && !away.getAndSet(true)) {
            LOG.warnf(
                    "Redis is away (%s), so this node limits by its own counters and polls for changes",
                    Futures.cause(failure).toString());
        } else if (failure == null && away.compareAndSet(true, false)) {
            LOG.info("Redis is back");
        }
    }

    /** Lets one request at a time find out whether Redis is back. */
    private boolean mayTryAgain() {
        long due = nextTry.get();
        long now = System.nanoTime();
        return now - due >= 0 && nextTry.compareAndSet(due, now + PAUSE_AFTER_FAILURE.toNanos());
    }
}
