package dev.latchkey.provider.database;

import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

/**
 * Outlives another node's migration, after which PostgreSQL refuses each prepared statement whose columns have changed.
 * Connections keep statements by their text, so at the first refusal a new comment on all of them has every connection
 * prepare them anew. The old ones drop out of the caches in time.
 */
final class PreparedStatements {
    private final AtomicInteger generation = new AtomicInteger();

    /** A statement that stands alone is run again. In a transaction, the refusal has undone the others too. */
    Future<RowSet<Row>> execute(Statements client, String sql, Tuple parameters, UnaryOperator<Row> onArrival) {
        int used = generation.get();
        return client.execute(marked(sql, used), parameters, onArrival).recover(failure -> {
            if (!Failures.isStalePlan(failure)) {
                return Future.failedFuture(failure);
            }
            generation.compareAndSet(used, used + 1);
            return client instanceof ConnectionPool.Standalone
                    ? client.execute(marked(sql, generation.get()), parameters, onArrival)
                    : Future.failedFuture(failure);
        });
    }

    private static String marked(String sql, int generation) {
        return generation == 0 ? sql : "/* " + generation + " */ " + sql;
    }
}
