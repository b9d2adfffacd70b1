package dev.latchkey.provider.cache;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.RedisConnection;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.EOFException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** Notices to every node through Redis pub/sub. One may be lost, so whoever listens must also poll. */
@Singleton
public class Broadcasts {
    private static final long RECONNECT_MILLIS = 1000;

    public enum Channel {
        CACHE,
        OUTBOX,
        IMPORTS;

        String redisName() {
            return "latchkey:" + name().toLowerCase(Locale.ROOT);
        }
    }

    private final RedisLink redis;
    private final Vertx vertx;
    private final Map<String, Consumer<String>> listeners = new ConcurrentHashMap<>();
    private volatile boolean stopped;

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
        var unused =
                redis.send(Request.cmd(Command.PUBLISH).arg(channel.redisName()).arg(message));
    }

    void start(@Observes StartupEvent event) {
        subscribe();
    }

    void stop(@Observes ShutdownEvent event) {
        stopped = true;
    }

    private void subscribe() {
        redis.connect().onSuccess(this::subscribeOn).onFailure(this::retry);
    }

    private void subscribeOn(RedisConnection connection) {
        AtomicBoolean lost = new AtomicBoolean();
        Consumer<Throwable> onLoss = failure -> {
            if (!lost.getAndSet(true)) {
                connection.close();
                retry(failure);
            }
        };
        connection
                .handler(this::receive)
                .exceptionHandler(onLoss::accept)
                .endHandler(ended -> onLoss.accept(new EOFException("the connection closed")));
        Request request = Request.cmd(Command.SUBSCRIBE);
        Arrays.stream(Channel.values()).forEach(channel -> request.arg(channel.redisName()));
        connection.send(request).onSuccess(subscribed -> redis.report(null)).onFailure(onLoss::accept);
    }

    private void retry(Throwable failure) {
        if (!stopped) {
            redis.report(failure);
            vertx.setTimer(RECONNECT_MILLIS, timer -> subscribe());
        }
    }

    private void receive(Response push) {
        if (push.size() == 3 && push.get(0).toString().equals("message")) {
            deliver(push.get(1).toString(), push.get(2).toString());
        }
    }

    private void deliver(String channel, String message) {
        Consumer<String> listener = listeners.get(channel);
        if (listener != null) {
            listener.accept(message);
        }
    }
}
