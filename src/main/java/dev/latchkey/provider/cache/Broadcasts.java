package dev.latchkey.provider.cache;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Redis;
import io.vertx.redis.client.RedisConnection;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.EOFException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Notices to every node through Redis pub/sub. One may be lost, so whoever listens must also poll. */
@Singleton
public class Broadcasts {
    private static final Logger LOG = Logger.getLogger(Broadcasts.class);
    private static final long WATCH_MILLIS = 500;

    /** A subscriber only listens, so it learns that its connection is dead by missing a notice of its own. */
    private static final String HEARTBEAT = "heartbeat";

    private static final Duration HEARTBEAT_AFTER = Duration.ofSeconds(4);
    private static final Duration DEAF_AFTER = Duration.ofSeconds(7);

    public enum Channel {
        CACHE,
        CLEANUPS,
        OUTBOX,
        IMPORTS;

        String redisName() {
            return "latchkey:" + name().toLowerCase(Locale.ROOT);
        }
    }

    private final RedisLink redis;
    private final Vertx vertx;
    private final Map<String, Consumer<String>> listeners = new ConcurrentHashMap<>();
    private final AtomicLong published = new AtomicLong();
    private final Map<Long, CompletableFuture<Boolean>> unconfirmed = new ConcurrentHashMap<>();
    private final AtomicBoolean reportedRefusal = new AtomicBoolean();
    private volatile @Nullable Subscription subscription;
    private volatile boolean stopped;
    private volatile boolean lostAny;

    Broadcasts(RedisLink redis, Vertx vertx) {
        this.redis = redis;
        this.vertx = vertx;
    }

    /** The listener runs on an event loop. */
    public void listen(Channel channel, Consumer<String> listener) {
        listeners.put(channel.redisName(), listener);
    }

    /** Tells this node's listener at once, and then every node's. */
    public void publish(Channel channel, String message) {
        deliver(channel.redisName(), message);
        Subscription current = subscription;
        CompletableFuture<Boolean> sent =
                current == null ? CompletableFuture.completedFuture(false) : current.publish(channel, message);
        long number = published.incrementAndGet();
        unconfirmed.put(number, sent);
        var unused = sent.thenAccept(taken -> {
            if (!taken) {
                lostAny = true;
            }
            unconfirmed.keySet().remove(number);
        });
    }

    /** For a command that is about to exit. It waits for Redis, and tells whether that has taken every notice so far. */
    public boolean flush() {
        long millis = RedisLink.PROBE_TIMEOUT.toMillis();
        return List.copyOf(unconfirmed.values()).stream()
                        .allMatch(sent -> sent.completeOnTimeout(false, millis, TimeUnit.MILLISECONDS)
                                .join())
                && !lostAny;
    }

    void start(@Observes StartupEvent event) {
        watch();
    }

    void stop(@Observes ShutdownEvent event) {
        stopped = true;
    }

    private void watch() {
        if (stopped) {
            return;
        }
        Subscription current = subscription;
        Redis client = redis.client().orElse(null);
        if (client == null) {
            subscription = null;
        } else if (current != null && current.client.equals(client)) {
            current.watch();
        } else {
            Subscription fresh = new Subscription(client);
            subscription = fresh;
            fresh.open();
        }
        vertx.setTimer(WATCH_MILLIS, timer -> watch());
    }

    private void deliver(String channel, String message) {
        Consumer<String> listener = listeners.get(channel);
        if (listener != null) {
            listener.accept(message);
        }
    }

    /** Lives as long as its client, and takes that down when it fails for any reason but a lack of rights. */
    private final class Subscription {
        private final Redis client;
        private volatile @Nullable RedisConnection connection;
        private volatile long lastHeardNanos = System.nanoTime();
        private volatile boolean refused;

        Subscription(Redis client) {
            this.client = client;
        }

        void open() {
            client.connect()
                    .onComplete(
                            opened -> {
                                connection = opened.handler(this::receive)
                                        .exceptionHandler(this::failed)
                                        .endHandler(ended -> failed(new EOFException("the connection closed")));
                                subscribe();
                            },
                            this::failed);
        }

        CompletableFuture<Boolean> publish(Channel channel, String message) {
            return client.send(Request.cmd(Command.PUBLISH)
                            .arg(channel.redisName())
                            .arg(message))
                    .onFailure(this::failed)
                    .map(true)
                    .otherwise(false)
                    .toCompletionStage()
                    .toCompletableFuture();
        }

        void watch() {
            Duration quiet = Duration.ofNanos(System.nanoTime() - lastHeardNanos);
            if (quiet.compareTo(HEARTBEAT_AFTER) < 0) {
                return;
            }
            if (refused) {
                refused = false;
                lastHeardNanos = System.nanoTime();
                subscribe();
            } else if (quiet.compareTo(DEAF_AFTER) < 0) {
                var unused = publish(Channel.CACHE, HEARTBEAT);
            } else {
                failed(new EOFException("its notices do not arrive"));
            }
        }

        private void subscribe() {
            Request request = Request.cmd(Command.SUBSCRIBE);
            Arrays.stream(Channel.values()).forEach(channel -> request.arg(channel.redisName()));
            RedisConnection open = connection;
            if (open != null) {
                open.send(request).onFailure(this::failed);
            }
        }

        /** The client hands the reply to SUBSCRIBE over as if it were a notice, also when it is an error. */
        private void receive(Response push) {
            lastHeardNanos = System.nanoTime();
            if (push instanceof Throwable error) {
                failed(error);
            } else if (push.size() == 3 && push.get(0).toString().equals("message")) {
                deliver(push.get(1).toString(), push.get(2).toString());
            }
        }

        private void failed(Throwable cause) {
            String reply = String.valueOf(cause.getMessage());
            if (!reply.startsWith("NOPERM") && !reply.startsWith("ERR unknown command")) {
                redis.drop(client, cause);
                return;
            }
            refused = true;
            if (!reportedRefusal.getAndSet(true)) {
                LOG.warnf(
                        "Redis refuses pub/sub (%s), so nodes poll for changes until its user may use the channels latchkey:*",
                        reply);
            }
        }
    }
}
