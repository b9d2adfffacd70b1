package dev.latchkey.provider.database;

import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.config.Environment;
import dev.latchkey.config.Kek;
import dev.latchkey.config.Keks;
import dev.latchkey.config.StartFailure;
import dev.latchkey.model.token.KekPurpose;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.postgresql.ds.PGSimpleDataSource;

/** Brings the schema up to date and makes sure that the configured KEKs open what it holds. */
public final class Migrations {
    private Migrations() {}

    public static void prepare(DatabaseUrl url, Keks keks) {
        PGSimpleDataSource source = dataSource(url);
        try (Connection connection = source.getConnection()) {
            Flyway.configure(Thread.currentThread().getContextClassLoader())
                    .dataSource(source)
                    .failOnMissingLocations(true)
                    .load()
                    .migrate();
            for (KekPurpose purpose : KekPurpose.values()) {
                requireKeks(connection, purpose, keks);
            }
        } catch (SQLException e) {
            throw new StartFailure("Cannot use PostgreSQL at " + url.server() + " (LATCHKEY_DATABASE_URL)", e);
        } catch (FlywayException e) {
            throw new StartFailure("Cannot bring the database at " + url.server() + " up to date", e);
        }
    }

    /** Steps through the index from one KEK id to the next, so the number of data keys does not matter. */
    private static void requireKeks(Connection connection, KekPurpose purpose, Keks keks) throws SQLException {
        try (PreparedStatement next =
                connection.prepareStatement("SELECT min(kek_id) FROM data_keys WHERE purpose = ? AND kek_id > ?")) {
            next.setString(1, purpose.wireName());
            String id = "";
            while (id != null) {
                next.setString(2, id);
                try (ResultSet row = next.executeQuery()) {
                    id = row.next() ? row.getString(1) : null;
                }
                if (id != null && keks.withId(id).isEmpty()) {
                    throw new StartFailure(
                            Environment.PREFIX + Kek.settingName(purpose)
                                    + " is not the key that this database was encrypted with, so set that key again or add it to LATCHKEY_KEK_OLD.");
                }
            }
        }
    }

    private static PGSimpleDataSource dataSource(DatabaseUrl url) {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setServerNames(new String[] {url.server().host()});
        source.setPortNumbers(new int[] {url.server().port()});
        source.setDatabaseName(url.server().path());
        source.setUser(url.server().user());
        source.setPassword(url.server().password());
        source.setSslMode(url.sslMode().wireName());
        if (url.sslMode().verifies()) {
            source.setSslfactory("org.postgresql.ssl.DefaultJavaSSLFactory");
        }
        source.setConnectTimeout(10);
        source.setLoginTimeout(15);
        return source;
    }
}
