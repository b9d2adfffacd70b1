package dev.latchkey.provider.database;

import dev.latchkey.model.turns.Owner;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Notices a primary that answers but cannot commit, since its synchronous standby is gone. Such commits go on waiting
 * after their connections are closed, so they also tell when the standby is back.
 */
final class StandbyWaits {
    private static final Duration PATIENCE = Duration.ofSeconds(2);
    private static final String QUERY = """
            SELECT backend_xid::text FROM pg_stat_activity
            WHERE usename = session_user AND datname = current_database() AND wait_event = 'SyncRep'
                AND backend_xid IS NOT NULL""";

    /** When each waiting transaction was first seen, in nanoseconds. */
    private volatile Map<String, Long> since = Map.of();

    /** A server that does not tell is given the benefit of the doubt. */
    Future<Void> requireNoneStuck(ConnectionPool probe) {
        return probe.use(Owner.SERVER, connection -> connection.query(QUERY).execute())
                .map(this::anyIsStuck)
                .otherwise(false)
                .compose(stuck -> stuck
                        ? Future.failedFuture("commits wait for a standby in synchronous_standby_names")
                        : Future.succeededFuture());
    }

    private boolean anyIsStuck(RowSet<Row> waiting) {
        long now = System.nanoTime();
        Map<String, Long> seen = new HashMap<>();
        waiting.forEach(row -> seen.put(row.getString(0), since.getOrDefault(row.getString(0), now)));
        since = seen;
        return seen.values().stream().anyMatch(first -> now - first > PATIENCE.toNanos());
    }
}
