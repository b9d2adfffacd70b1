package dev.latchkey.provider.database;

import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.turns.Turn;
import dev.latchkey.model.turns.Turns;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.pgclient.PgBuilder;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.PoolOptions;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.Tuple;
import io.vertx.sqlclient.impl.Connection;
import io.vertx.sqlclient.impl.SqlConnectionInternal;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jboss.logging.Logger;

/** Connections for one purpose, which Accounts share by turns. */
final class ConnectionPool {
    /** The longest that a caller waits for a connection. */
    static final Duration WAIT = Duration.ofSeconds(3);

    private static final Logger LOG = Logger.getLogger(ConnectionPool.class);
    private static final long RETRY_MILLIS = 200;

    /** Sooner than gateways forget a quiet connection, which they do without telling either end. */
    private static final int IDLE_SECONDS = 120;

    /** One Account holds at most three quarters of the connections. */
    private static final int RATIO = 3;

    /** Above the number of worker threads, since the hot paths wait here without one. */
    private static final int MAX_WAITING = 2000;

    private final Vertx vertx;
    private final Turns turns;
    private final Connector connector;
    private final Sockets sockets;
    private final Pool pool;
    private final SessionSettings settings;
    private final BiConsumer<ConnectionPool, Throwable> onEmpty;
    private final Set<Connection> opened = ConcurrentHashMap.newKeySet();
    private final Promise<Void> first = Promise.promise();

    /** A connection and the turn in which it is held. */
    record Lease(SqlConnection connection, Turn turn) {
        void close() {
            connection.close();
            turn.close();
        }
    }

    /** @param onEmpty hears why, when the pool has no connection and cannot get one */
    @SuppressWarnings("deprecation") // Nothing else lets a connection be turned down after its login.
    ConnectionPool(
            Vertx vertx,
            Connector connector,
            SessionSettings settings,
            int size,
            BiConsumer<ConnectionPool, Throwable> onEmpty) {
        this.vertx = vertx;
        this.turns = Turns.of("a database connection", size, Math.max(1, Math.min(RATIO, size - 1)))
                .withQueue(MAX_WAITING, WAIT);
        this.connector = connector;
        this.settings = settings;
        this.onEmpty = onEmpty;
        this.sockets = new Sockets(vertx);
        this.pool = PgBuilder.pool()
                .using(vertx)
                .connectingTo(new PgConnectOptions())
                .with(new PoolOptions()
                        .setMaxSize(size)
                        .setIdleTimeout(IDLE_SECONDS)
                        .setConnectionTimeout((int) WAIT.toSeconds()))
                .build()
                .connectionProvider(this::open);
    }

    /** Without a handler, the driver prints a stack trace for what also fails the statement. */
    static SqlConnection quiet(SqlConnection connection) {
        return connection.exceptionHandler(failure -> LOG.debugf("A connection broke: %s", failure.toString()));
    }

    /** Statements that each stand alone. */
    record Standalone(ConnectionPool from, Owner owner) implements Statements {
        @Override
        public Future<RowSet<Row>> execute(String sql, Tuple parameters, UnaryOperator<Row> onArrival) {
            return from.use(
                    owner,
                    connection -> from.settings.alone(
                            connection,
                            () -> connection
                                    .preparedQuery(sql)
                                    .mapping(onArrival)
                                    .execute(parameters)));
        }
    }

    Statements statementsOf(Owner owner) {
        return new Standalone(this, owner);
    }

    <T> Future<T> use(Owner owner, Function<SqlConnection, Future<T>> work) {
        return acquire(owner)
                .compose(lease ->
                        Future.succeededFuture(lease.connection()).compose(work).onComplete(done -> lease.close()));
    }

    Future<Lease> acquire(Owner owner) {
        long deadline = System.nanoTime() + WAIT.toNanos();
        return turnOf(owner)
                .compose(turn -> pool.getConnection()
                        .recover(failure -> retry(failure, deadline))
                        .map(connection -> new Lease(quiet(connection), turn))
                        .onFailure(failure -> turn.close()));
    }

    /** Opens the first connection, for as long as that takes, and fails as the connector does. */
    Future<Void> fill() {
        pool.getConnection().onSuccess(SqlConnection::close);
        return first.future();
    }

    /** Also closes the sockets that lead to a host that will never answer. */
    void close() {
        first.tryFail("the pool was closed");
        pool.close();
        sockets.closeAll();
    }

    private Future<Turn> turnOf(Owner owner) {
        CompletableFuture<Turn> turn = turns.take(owner);
        if (turn.isDone() && !turn.isCompletedExceptionally()) {
            return Future.succeededFuture(turn.join());
        }
        // Not on the stack of whoever gave the turn back, which a run of failures would make overflow.
        Context context = vertx.getOrCreateContext();
        return Future.fromCompletionStage(
                turn.whenCompleteAsync((granted, refusal) -> {}, task -> context.runOnContext(now -> task.run())));
    }

    private Future<SqlConnection> open(Context context) {
        return connector
                .connect(sockets, context)
                .map(connection -> {
                    opened.removeIf(old -> !old.isValid());
                    opened.add(((SqlConnectionInternal) connection).unwrap());
                    return connection;
                })
                .andThen(result -> {
                    if (result.succeeded()) {
                        first.tryComplete();
                    } else {
                        first.tryFail(result.cause());
                    }
                });
    }

    /** A server that allows no more connections still serves the open ones, so the caller waits for one of those. */
    private Future<SqlConnection> retry(Throwable failure, long deadline) {
        if (opened.stream().noneMatch(Connection::isValid)) {
            onEmpty.accept(this, failure);
            return Future.failedFuture(failure);
        }
        long millisLeft = TimeUnit.NANOSECONDS.toMillis(deadline - System.nanoTime());
        if (!(failure instanceof Connector.Unreachable) || millisLeft <= RETRY_MILLIS) {
            return Future.failedFuture(failure);
        }
        Future<SqlConnection> next = vertx.timer(RETRY_MILLIS).compose(due -> pool.getConnection());
        return next.timeout(millisLeft, TimeUnit.MILLISECONDS).recover(again -> {
            next.onSuccess(SqlConnection::close);
            return retry(again, deadline);
        });
    }
}
