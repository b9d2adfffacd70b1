package dev.latchkey.provider.database;

import dev.latchkey.config.DatabaseUrl;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.postgresql.ds.PGSimpleDataSource;

/** Plain connections, for what happens before the server starts or beside it. */
public final class Jdbc {
    private Jdbc() {}

    public static DataSource dataSource(DatabaseUrl url) {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setServerNames(new String[] {url.server().host()});
        source.setPortNumbers(new int[] {url.server().port()});
        source.setDatabaseName(url.server().path());
        source.setUser(url.server().user());
        source.setPassword(url.server().password());
        source.setSslMode(url.sslMode().wireName());
        if (url.rootCert() != null) {
            source.setSslRootCert(url.rootCert().file().toString());
        } else if (url.sslMode().verifies()) {
            source.setSslfactory("org.postgresql.ssl.DefaultJavaSSLFactory");
        }
        source.setConnectTimeout(10);
        source.setLoginTimeout(15);
        return source;
    }

    /** The first column of the first row, or null. */
    public static @Nullable String value(Connection connection, String sql, String... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setString(i + 1, parameters[i]);
            }
            try (ResultSet rows = statement.executeQuery()) {
                return rows.next() ? rows.getString(1) : null;
            }
        }
    }
}
