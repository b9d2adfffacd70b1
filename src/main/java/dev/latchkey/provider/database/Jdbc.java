package dev.latchkey.provider.database;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.config.ServerUrl;
import dev.latchkey.config.SslMode;
import dev.latchkey.model.net.Urls;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;
import org.postgresql.PGProperty;

/** A plain connection, for what happens before the server starts or beside it. */
public record Jdbc(Connection connection, InetSocketAddress address) implements AutoCloseable {
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);

    /** Connects to the first address of the first host that takes writes. */
    public static Jdbc connect(DatabaseUrl url) throws SQLException {
        List<SQLException> failures = new ArrayList<>();
        for (ServerUrl server : url.servers()) {
            try {
                for (InetAddress address : InetAddress.getAllByName(server.hostName())) {
                    try {
                        return new Jdbc(connect(url, server, address), new InetSocketAddress(address, server.port()));
                    } catch (SQLException e) {
                        failures.add(e);
                    }
                }
            } catch (UnknownHostException e) {
                failures.add(new SQLException(e));
            }
        }
        throw Failures.mostTelling(failures);
    }

    /** The first column of the first row, or null. */
    public static @Nullable String value(Connection connection, String sql, String... parameters) throws SQLException {
        return column(connection, sql, parameters).stream().findFirst().orElse(null);
    }

    /** The values in the first column that are not null. */
    static List<String> column(Connection connection, String sql, String... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setString(i + 1, parameters[i]);
            }
            List<String> values = new ArrayList<>();
            if (statement.execute()) {
                ResultSet rows = statement.getResultSet();
                while (rows.next()) {
                    if (rows.getString(1) != null) {
                        values.add(rows.getString(1));
                    }
                }
            }
            return values;
        }
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }

    private static Connection connect(DatabaseUrl url, ServerUrl server, InetAddress address) throws SQLException {
        Properties properties = properties(url);
        Runnable withdraw = JdbcTls.offer(server.hostName(), url.tls(), properties);
        Connection connection;
        try {
            connection = new Driver()
                    .connect("jdbc:postgresql://" + server.at(address) + "/" + Urls.encode(server.path()), properties);
        } finally {
            withdraw.run();
        }
        try {
            if ("on".equals(value(connection, Connector.READ_ONLY_QUERY))) {
                throw new SQLException(Connector.READ_ONLY);
            }
            // A migration may take long, and so may the wait for another node's.
            connection.setNetworkTimeout(Runnable::run, 0);
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }

    private static Properties properties(DatabaseUrl url) {
        Properties properties = new Properties();
        PGProperty.USER.set(properties, url.server().user());
        PGProperty.PASSWORD.set(properties, url.server().password());
        // JdbcTls checks the certificate.
        SslMode mode = url.tls().mode();
        PGProperty.SSL_MODE.set(properties, (mode.isAtLeast(SslMode.REQUIRE) ? SslMode.REQUIRE : mode).wireName());
        PGProperty.GSS_ENC_MODE.set(properties, "disable");
        PGProperty.CHANNEL_BINDING.set(properties, url.requiresChannelBinding() ? "require" : "prefer");
        PGProperty.APPLICATION_NAME.set(properties, url.session().applicationName());
        if (!url.session().routing().isEmpty()) {
            PGProperty.OPTIONS.set(properties, url.session().routing());
        }
        // With these, the driver neither sets a parameter nor names a statement in a session that a pooler may share.
        PGProperty.ASSUME_MIN_SERVER_VERSION.set(properties, "14");
        PGProperty.PREPARE_THRESHOLD.set(properties, 0);
        int seconds =
                (int) requireNonNullElse(url.connectTimeout(), CONNECT_TIMEOUT).toSeconds();
        PGProperty.CONNECT_TIMEOUT.set(properties, seconds);
        PGProperty.SOCKET_TIMEOUT.set(properties, seconds);
        PGProperty.SSL_RESPONSE_TIMEOUT.set(properties, seconds * 1000);
        PGProperty.TCP_KEEP_ALIVE.set(properties, true);
        return properties;
    }
}
