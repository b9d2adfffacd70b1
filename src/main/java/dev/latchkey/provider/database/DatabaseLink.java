package dev.latchkey.provider.database;

import dev.latchkey.config.Deployment;
import dev.latchkey.model.Futures;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.provider.net.OutageLog;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.Transaction;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.ConnectException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/**
 * Watches whether PostgreSQL takes writes. While it does not, every call is refused at once, also those that already wait:
 * a database that hangs or is cut off would otherwise hold each request, and its thread, for minutes. Each outage ends
 * with new connections, since the old ones may lead to a standby or to nothing.
 */
@Singleton
public class DatabaseLink {
    private static final Logger LOG = Logger.getLogger(DatabaseLink.class);
    private static final long PROBE_INTERVAL_MILLIS = 500;
    private static final long PROBE_TIMEOUT_MILLIS = 2500;
    private static final Duration CALL_TIMEOUT = Duration.ofMinutes(2);

    private static final Duration SLOW = Duration.ofMillis(500);

    /** A call of this age has had its connection for two seconds at least. */
    private static final Duration STALLED = ConnectionPool.WAIT.plusSeconds(2);

    /** Whether one of our user's statements may have been running for a second. */
    private static final String BUSY_QUERY = """
            SELECT EXISTS (
                SELECT FROM pg_stat_activity
                WHERE usename = session_user AND datname = current_database() AND backend_type IS DISTINCT FROM 'walsender'
                    AND pid <> pg_backend_pid()
                    AND (state IS NULL OR state = 'disabled' OR (state = 'active' AND query_start < now() - interval '1 second')))""";

    private final Vertx vertx;
    private final Deployment deployment;
    private final Clock clock;
    private final SessionSettings settings;
    private final Connector connector;

    private final Set<Call> waiting = ConcurrentHashMap.newKeySet();
    private final StandbyWaits standbyWaits = new StandbyWaits();
    private final OutageLog log = new OutageLog("PostgreSQL", "requests get 503 until it is back");

    private volatile Pools pools;
    private volatile List<Call> unexplained = List.of();
    private volatile boolean away = true;
    private volatile boolean stopped;
    private volatile Instant lastAnswer;
    private volatile Outage lastOutage = new Outage(Instant.EPOCH, Instant.EPOCH);

    /** From the last answer before it to the first one after. */
    public record Outage(Instant from, Instant until) {}

    private record Call(CompletableFuture<?> result, long startedAtNanos) {
        boolean hasWaited(Duration time) {
            return !result.isDone() && System.nanoTime() - startedAtNanos > time.toNanos();
        }
    }

    DatabaseLink(Vertx vertx, Deployment deployment, Clock clock) {
        this.vertx = vertx;
        this.deployment = deployment;
        this.clock = clock;
        this.settings = new SessionSettings(deployment.databaseAccess());
        this.connector = new Connector(deployment.database(), deployment.databaseAccess(), settings);
        this.pools = openPools();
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

    CompletableFuture<Transaction> begin(SqlConnection connection) {
        return call(() -> settings.begin(connection));
    }

    <T> CompletableFuture<T> call(Supplier<Future<T>> statement) {
        CompletableFuture<T> result = new CompletableFuture<>();
        Call call = new Call(result, System.nanoTime());
        waiting.add(call);
        Pools used = pools;
        if (away) {
            result.completeExceptionally(new ConnectException("the database is away"));
        } else {
            statement.get().onComplete(result::complete, failure -> {
                result.completeExceptionally(failure);
                if (Failures.isReadOnly(failure)) {
                    failed(used, failure);
                }
            });
        }
        return Failures.translated(result).whenComplete((value, failure) -> waiting.remove(call));
    }

    void start(@Observes @Priority(-1) StartupEvent event) {
        Throwable failure = Futures.await(connectAll(pools).toCompletionStage().handle((done, cause) -> cause));
        if (failure != null) {
            throw Failures.atStart(deployment.database(), failure);
        }
        away = false;
        int limit = deployment.databaseAccess().connectionLimit();
        if (poolSize() > limit) {
            LOG.warnf("PostgreSQL allows %d connections, which is fewer than LATCHKEY_DATABASE_POOL_SIZE", limit);
        }
        vertx.setTimer(PROBE_INTERVAL_MILLIS, timer -> probe());
    }

    void stop(@Observes ShutdownEvent event) {
        stopped = true;
    }

    private int poolSize() {
        return Pools.size(deployment.settings().databasePoolSize(), deployment.databaseAccess());
    }

    private Pools openPools() {
        return Pools.open(poolSize(), size -> new ConnectionPool(vertx, connector, settings, size, this::ranDry));
    }

    private void probe() {
        Pools probed = pools;
        (away ? connectAll(probed) : check(probed)).onComplete(answer -> {
            if (answer.succeeded()) {
                answered(probed);
            } else {
                failed(probed, answer.cause());
            }
            if (!stopped) {
                vertx.setTimer(PROBE_INTERVAL_MILLIS, timer -> probe());
            }
        });
    }

    /** The first connection finds the server, which may take a timeout for each address that is silent. */
    private Future<Void> connectAll(Pools fresh) {
        return fresh.probe()
                .fill()
                .compose(found -> standbyWaits
                        .requireNoneStuck(fresh.probe())
                        .timeout(PROBE_TIMEOUT_MILLIS, TimeUnit.MILLISECONDS))
                .compose(commits ->
                        Future.all(fresh.work().fill(), fresh.lookups().fill()))
                .mapEmpty();
    }

    /** Asks twice, since one broken connection is no outage. */
    private Future<Void> check(Pools probed) {
        return probed.probe()
                .use(Owner.SERVER, Connector::requireWritable)
                .recover(first -> probed.probe().use(Owner.SERVER, Connector::requireWritable))
                .compose(writable -> waiting.stream().anyMatch(call -> call.hasWaited(SLOW))
                        ? standbyWaits.requireNoneStuck(probed.probe())
                        : Future.<Void>succeededFuture())
                .compose(commits -> requireNoLostStatement(probed))
                .timeout(PROBE_TIMEOUT_MILLIS, TimeUnit.MILLISECONDS);
    }

    /**
     * The probe's connection may live while a gateway swallows what is sent on the others. That shows in a call that
     * waits through two probes while the server works on nothing.
     */
    private Future<Void> requireNoLostStatement(Pools probed) {
        List<Call> stalled =
                waiting.stream().filter(call -> call.hasWaited(STALLED)).toList();
        if (stalled.isEmpty()) {
            unexplained = stalled;
            return Future.succeededFuture();
        }
        return probed.probe()
                .use(Owner.SERVER, connection -> connection.query(BUSY_QUERY).execute())
                .map(rows -> rows.iterator().next().getBoolean(0))
                .otherwise(true)
                .compose(busy -> {
                    boolean lost = !busy && unexplained.stream().anyMatch(call -> call.hasWaited(STALLED));
                    unexplained = busy ? List.of() : stalled;
                    return lost ? Future.failedFuture("a statement was lost on the way") : Future.succeededFuture();
                });
    }

    private void answered(Pools probed) {
        synchronized (this) {
            if (!probed.equals(pools)) {
                return;
            }
            Instant now = clock.instant();
            if (away) {
                lastOutage = new Outage(lastAnswer, now);
                away = false;
                log.back();
            }
            lastAnswer = now;
        }
        waiting.stream()
                .filter(call -> call.hasWaited(CALL_TIMEOUT))
                .forEach(
                        call -> call.result().completeExceptionally(new TimeoutException("a statement took too long")));
    }

    private void ranDry(ConnectionPool pool, Throwable cause) {
        Pools current = pools;
        if (current.all().contains(pool)) {
            failed(current, cause);
        }
    }

    private void failed(Pools broken, Throwable cause) {
        synchronized (this) {
            if (stopped || !broken.equals(pools)) {
                return;
            }
            log.away(cause);
            away = true;
            pools = openPools();
        }
        waiting.forEach(call -> call.result().completeExceptionally(new ConnectException("the database went away")));
        broken.all().forEach(ConnectionPool::close);
    }
}
