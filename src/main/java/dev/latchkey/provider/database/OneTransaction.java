package dev.latchkey.provider.database;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.postgresql.ds.PGSimpleDataSource;

/**
 * Keeps all that Flyway does inside one open transaction, in which its own become savepoints. Flyway counts on a session
 * for its search path and its lock, and a pooler lends one only for the length of a transaction.
 */
final class OneTransaction implements InvocationHandler {
    private final Connection connection;
    private Savepoint committed;

    private OneTransaction(Connection connection) throws SQLException {
        this.connection = connection;
        this.committed = connection.setSavepoint();
    }

    static DataSource over(Connection connection) throws SQLException {
        var shared = (Connection) Proxy.newProxyInstance(
                OneTransaction.class.getClassLoader(),
                new Class<?>[] {Connection.class},
                new OneTransaction(connection));
        return new PGSimpleDataSource() {
            @Override
            public Connection getConnection() {
                return shared;
            }
        };
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments) throws Throwable {
        switch (method.getName()) {
            case "close", "setAutoCommit" -> {}
            case "commit" -> {
                connection.releaseSavepoint(committed);
                committed = connection.setSavepoint();
            }
            case "rollback" -> connection.rollback(committed);
            default -> {
                try {
                    return method.invoke(connection, arguments);
                } catch (InvocationTargetException e) {
                    throw requireNonNull(e.getCause());
                }
            }
        }
        return null;
    }
}
