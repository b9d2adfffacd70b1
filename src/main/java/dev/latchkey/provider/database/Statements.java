package dev.latchkey.provider.database;

import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;

/** Where a statement runs: in a transaction, or alone on a connection of a pool. */
interface Statements {
    Future<RowSet<Row>> execute(String sql, Tuple parameters);
}
