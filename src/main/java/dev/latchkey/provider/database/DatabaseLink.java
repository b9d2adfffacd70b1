package dev.latchkey.provider.database;

import dev.latchkey.config.Deployment;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.ConnectException;
import java.time.Clock;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/**
 * Watches whether PostgreSQL answers. While it does not, every call is refused at once, also those that already wait:
 * a database that hangs or is cut off would otherwise hold each request, and its thread, for minutes.
 */
@Singleton
public class DatabaseLink {
    private static final Logger LOG = Logger.getLogger(DatabaseLink.class);
    private static final long PROBE_INTERVAL_MILLIS = 500;
    private static final long PROBE_TIMEOUT_MILLIS = 2500;
    private static final long CALL_TIMEOUT_NANOS = TimeUnit.MINUTES.toNanos(2);

    private final Vertx vertx;
    private final Deployment deployment;
    private final Clock clock;

    private final Set<Call> waiting = ConcurrentHashMap.newKeySet();

    private volatile Pools pools;
    private volatile boolean away;
    private volatile boolean stopped;
    private volatile Instant lastAnswer;
    private volatile Outage lastOutage = new Outage(Instant.EPOCH, Instant.EPOCH);

    /** From the last answer before it to the first one after. */
    public record Outage(Instant from, Instant until) {}

    private record Call(CompletableFuture<?> result, long startedAtNanos) {}

    DatabaseLink(Vertx vertx, Deployment deployment, Clock clock) {
        this.vertx = vertx;
        this.deployment = deployment;
        this.clock = clock;
        this.pools = Pools.open(vertx, deployment);
        this.lastAnswer = clock.instant();
    }

    public boolean isUp() {
        return !away;
    }

    public Outage lastOutage() {
        return lastOutage;
    }

    Pools pools() {
        return pools;
    }

    <T> CompletableFuture<T> call(Supplier<Future<T>> statement) {
        CompletableFuture<T> result = new CompletableFuture<>();
        Call call = new Call(result, System.nanoTime());
        waiting.add(call);
        if (away) {
            result.completeExceptionally(new ConnectException("the database is away"));
        } else {
            statement.get().onComplete(result::complete, result::completeExceptionally);
        }
        return Failures.translated(result).whenComplete((value, failure) -> waiting.remove(call));
    }

    void start(@Observes @Priority(0) StartupEvent event) {
        vertx.setTimer(PROBE_INTERVAL_MILLIS, timer -> probe());
    }

    void stop(@Observes ShutdownEvent event) {
        stopped = true;
    }

    /** Asks twice, since one broken connection is no outage. */
    private void probe() {
        ask().recover(first -> ask())
                .timeout(PROBE_TIMEOUT_MILLIS, TimeUnit.MILLISECONDS)
                .onComplete(answer -> {
                    if (stopped) {
                        return;
                    }
                    if (answer.succeeded()) {
                        answered();
                    } else {
                        failed(answer.cause());
                    }
                    vertx.setTimer(PROBE_INTERVAL_MILLIS, timer -> probe());
                });
    }

    private Future<Boolean> ask() {
        return pools.probe()
                .withConnection(connection -> connection.query("SELECT 1").execute())
                .map(true);
    }

    private void answered() {
        Instant now = clock.instant();
        if (away) {
            lastOutage = new Outage(lastAnswer, now);
            away = false;
            LOG.info("PostgreSQL is back");
        }
        lastAnswer = now;
        waiting.forEach(call -> {
            if (System.nanoTime() - call.startedAtNanos() > CALL_TIMEOUT_NANOS) {
                call.result().completeExceptionally(new TimeoutException("a statement took too long"));
            }
        });
    }

    /** The old connections may lead to a host that will never answer or close them. */
    private void failed(Throwable cause) {
        if (!away) {
            LOG.warnf("PostgreSQL is away (%s), so requests get 503 until it is back", cause.toString());
        }
        away = true;
        waiting.forEach(call -> call.result().completeExceptionally(new ConnectException("the database went away")));
        Pools broken = pools;
        pools = Pools.open(vertx, deployment);
        broken.close();
    }
}
