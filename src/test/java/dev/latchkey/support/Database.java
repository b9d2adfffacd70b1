package dev.latchkey.support;

import static java.util.stream.Collectors.joining;

import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.config.ServerUrl;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Looks into the server's database from outside. */
public record Database(DatabaseUrl url) {
    public long count(String from, Object... parameters) {
        return Long.parseLong(column("SELECT count(*) FROM " + from, parameters).get(0));
    }

    /** Every row of every table, as text. */
    public String dump() {
        return column("SELECT tablename FROM pg_tables WHERE schemaname = 'public'").stream()
                .flatMap(table -> column("SELECT '" + table + " ' || row_to_json(t) FROM " + table + " t").stream())
                .collect(joining("\n"));
    }

    /** Runs any statement, and returns the first column of its rows. */
    public List<String> column(String sql, Object... parameters) {
        try (Connection connection = connect();
                PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setObject(i + 1, parameters[i]);
            }
            List<String> values = new ArrayList<>();
            if (statement.execute()) {
                ResultSet rows = statement.getResultSet();
                while (rows.next()) {
                    values.add(rows.getString(1));
                }
            }
            return values;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    public Connection connect() throws SQLException {
        ServerUrl server = url.server();
        return DriverManager.getConnection(
                "jdbc:postgresql://" + server + "/" + server.path(), server.user(), server.password());
    }
}
