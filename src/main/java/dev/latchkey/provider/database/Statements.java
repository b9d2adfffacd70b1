package dev.latchkey.provider.database;

import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.util.function.UnaryOperator;

/** Where a statement runs: in a transaction, or alone on a connection of a pool. */
interface Statements {
    /** The operator sees each row as it is decoded, and says what the result keeps in its place. */
    Future<RowSet<Row>> execute(String sql, Tuple parameters, UnaryOperator<Row> onArrival);
}
