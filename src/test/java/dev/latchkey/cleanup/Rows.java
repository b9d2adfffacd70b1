package dev.latchkey.cleanup;

import static org.awaitility.Awaitility.await;

import dev.latchkey.config.ServerUrl;
import dev.latchkey.support.Database;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Makes a tenant's data large, and holds rows so that a clean-up cannot get past them. */
record Rows(Database database) {
    /** An open transaction. */
    record Held(Connection connection) implements AutoCloseable {
        /** Fails if the call waits for the rows that are held. */
        <T> T pass(Supplier<T> call) {
            return CompletableFuture.supplyAsync(call)
                    .orTimeout(15, TimeUnit.SECONDS)
                    .join();
        }

        @Override
        public void close() throws SQLException {
            connection.close();
        }
    }

    /** Copies each row that matches so often. The changes are pairs of a column and an expression, which may use the copy's number n. */
    void copy(String table, int times, String changes, String where, Object... parameters) {
        database.column(
                "INSERT INTO %1$s SELECT copy.* FROM (SELECT %1$s AS original, * FROM %1$s WHERE %4$s) o, generate_series(1, %2$d) n, jsonb_populate_record(original, jsonb_build_object(%3$s)) copy"
                        .formatted(table, times, changes, where),
                parameters);
    }

    /** The ids of the copies are the original's with a number after it. */
    void copyUser(String id, int times) {
        copy("users", times, "'id', o.id || n, 'email', n || o.email, 'search_grams', '{}'", "id = ?", id);
    }

    /** With their grants. */
    void copySession(String id, int times) {
        copy("sessions", times, "'id', o.id || n, 'cookie_digest', NULL", "id = ?", id);
        copy("grants", times, "'id', o.id || n, 'session_id', o.session_id || n", "session_id = ?", id);
    }

    /** The selection ends in a locking clause. */
    Held hold(String selection, String parameter) throws SQLException {
        ServerUrl server = database.url().server();
        Connection connection = DriverManager.getConnection(
                "jdbc:postgresql://" + server + "/" + server.path(), server.user(), server.password());
        connection.setAutoCommit(false);
        try (PreparedStatement statement = connection.prepareStatement("SELECT 1 FROM " + selection)) {
            statement.setString(1, parameter);
            if (!statement.executeQuery().next()) {
                throw new AssertionError("no row in " + selection);
            }
        }
        return new Held(connection);
    }

    void awaitCount(long count, String from, Object... parameters) {
        await().atMost(Duration.ofSeconds(60))
                .pollInterval(Duration.ofMillis(200))
                .until(() -> database.count(from, parameters), found -> found == count);
    }
}
