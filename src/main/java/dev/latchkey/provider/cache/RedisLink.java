package dev.latchkey.provider.cache;

import dev.latchkey.config.Deployment;
import dev.latchkey.model.Futures;
import dev.latchkey.provider.net.OutageLog;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Redis;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Talks to Redis while it takes writes. A failure closes every connection, since they may lead to a replica or to
 * nothing, and requests do without Redis until a new client has written there.
 */
@Singleton
public class RedisLink {
    static final Duration PROBE_TIMEOUT = Duration.ofSeconds(3);

    private static final Duration TIMEOUT = Duration.ofSeconds(1);
    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(1);

    /** Some hosts bill by the command, so a link that has just carried a write is not probed. */
    private static final Duration PROBE_AFTER = Duration.ofSeconds(3);

    /** Needs what counting needs, and leaves nothing behind. */
    private static final String PROBE = "redis.call('HINCRBY', KEYS[1], 'uses', 1) return redis.call('DEL', KEYS[1])";

    private final Vertx vertx;
    private final RedisClients clients;
    private final AtomicReference<@Nullable Redis> client = new AtomicReference<>();
    private final AtomicInteger overdue = new AtomicInteger();
    private final OutageLog log = new OutageLog("Redis", "this node limits by its own counters and polls for changes");
    private volatile long lastWriteNanos;
    private volatile boolean stopped;

    RedisLink(Vertx vertx, Deployment deployment) {
        this.vertx = vertx;
        this.clients = new RedisClients(vertx, deployment.redis());
    }

    /** Waits for the first try, so that the first requests are counted where all nodes see them. */
    void start(@Observes @Priority(-1) StartupEvent event) {
        Futures.await(watch().toCompletionStage());
    }

    void stop(@Observes ShutdownEvent event) {
        stopped = true;
    }

    public boolean isAway() {
        return client.get() == null || overdue.get() > 0;
    }

    /** Runs a command that writes. Empty while Redis is away. */
    CompletableFuture<Optional<Response>> send(Request request) {
        Redis redis = client.get();
        if (redis == null || overdue.get() > 0) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        Future<Response> reply = redis.send(request);
        return reply.toCompletionStage()
                .toCompletableFuture()
                .orTimeout(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                .handle((response, failure) -> {
                    if (failure == null) {
                        lastWriteNanos = System.nanoTime();
                    } else if (failure instanceof TimeoutException) {
                        awaitLate(redis, reply);
                    } else {
                        drop(redis, failure);
                    }
                    return Optional.ofNullable(response);
                });
    }

    /** For pub/sub, which an ACL may forbid while all else works. Empty while Redis is away. */
    Optional<Redis> client() {
        return Optional.ofNullable(client.get());
    }

    void drop(Redis broken, Throwable cause) {
        if (client.compareAndSet(broken, null)) {
            reportAway(cause);
            broken.close();
        }
    }

    /** A first command to a distant server can take long, and is no reason to close the connections that are warm. */
    private void awaitLate(Redis redis, Future<Response> reply) {
        overdue.incrementAndGet();
        reply.timeout(PROBE_TIMEOUT.minus(TIMEOUT).toMillis(), TimeUnit.MILLISECONDS)
                .onFailure(failure -> drop(redis, failure))
                .onComplete(ended -> overdue.decrementAndGet());
    }

    private Future<Void> watch() {
        Redis redis = client.get();
        Future<?> done = Future.succeededFuture();
        if (redis == null) {
            done = clients.create()
                    .compose(fresh -> probe(fresh).map(fresh).onFailure(failure -> fresh.close()))
                    .andThen(result -> {
                        if (result.succeeded()) {
                            client.set(result.result());
                            log.back();
                        } else {
                            reportAway(result.cause());
                        }
                    });
        } else if (System.nanoTime() - lastWriteNanos > PROBE_AFTER.toNanos()) {
            done = probe(redis).onFailure(failure -> drop(redis, failure));
        }
        return done.transform(ended -> {
            if (!stopped) {
                vertx.setTimer(RETRY_INTERVAL.toMillis(), timer -> watch());
            }
            return Future.succeededFuture();
        });
    }

    private Future<Response> probe(Redis redis) {
        Request request = Request.cmd(Command.EVAL).arg(PROBE).arg(1).arg(SlidingWindows.KEY_PREFIX + "probe");
        return redis.send(request)
                .timeout(PROBE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                .onSuccess(written -> lastWriteNanos = System.nanoTime());
    }

    private void reportAway(Throwable cause) {
        if (!stopped) {
            log.away(cause);
        }
    }
}
