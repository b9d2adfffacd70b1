package dev.latchkey.provider.database;

import static java.util.stream.Collectors.joining;

import dev.latchkey.config.DatabaseAccess;
import io.vertx.core.Future;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.Transaction;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Puts the run-time parameters in force: once for a session of our own, and in each transaction behind a pooler, where
 * they would otherwise be lost to us and stay with the next client.
 */
final class SessionSettings {
    private final boolean pooled;
    private final boolean statementsNeedThem;
    private final String statement;

    SessionSettings(DatabaseAccess access) {
        Map<String, String> settings = new LinkedHashMap<>();
        // A node that is cut off in the middle of a transaction must not keep its locks.
        settings.put("idle_in_transaction_session_timeout", "30s");
        settings.putAll(access.settings());
        this.pooled = access.pooled();
        this.statementsNeedThem = !access.settings().isEmpty();
        this.statement = settings.entrySet().stream()
                .map(setting -> "set_config(" + literal(setting.getKey()) + ", " + literal(setting.getValue()) + ", "
                        + pooled + ")")
                .collect(joining(", ", "SELECT ", ""));
    }

    Future<Void> onConnect(SqlConnection connection) {
        return pooled
                ? Future.succeededFuture()
                : connection.query(statement).execute().mapEmpty();
    }

    Future<Transaction> begin(SqlConnection connection) {
        Future<Transaction> begun = connection.begin();
        if (!pooled) {
            return begun;
        }
        // Sent before BEGIN is answered, which saves a round trip.
        return connection.query(statement).execute().compose(set -> begun);
    }

    /** Runs a statement that is in no transaction. Closing the connection rolls back one that fails. */
    <T> Future<T> alone(SqlConnection connection, Supplier<Future<T>> work) {
        if (!pooled || !statementsNeedThem) {
            return work.get();
        }
        return begin(connection)
                .compose(transaction ->
                        work.get().compose(result -> transaction.commit().map(result)));
    }

    private static String literal(String text) {
        return "E'" + text.replace("\\", "\\\\").replace("'", "''") + "'";
    }
}
