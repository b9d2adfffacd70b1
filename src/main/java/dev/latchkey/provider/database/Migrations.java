package dev.latchkey.provider.database;

import static java.util.Objects.requireNonNull;

import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.config.Environment;
import dev.latchkey.config.Kek;
import dev.latchkey.config.Keks;
import dev.latchkey.config.StartFailure;
import dev.latchkey.model.token.KekPurpose;
import java.io.File;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.jar.JarEntry;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;

/** Brings the schema up to date and makes sure that the configured KEKs open what it holds. */
public final class Migrations {
    private static final Pattern FILE_NAME = Pattern.compile("db/migration/V([0-9]+)__.*");

    private Migrations() {}

    /** A command that met an empty database would report success, and leave the real one as it was. */
    public static void requireExisting(DatabaseUrl url) {
        try (Connection connection = Jdbc.dataSource(url).getConnection()) {
            if (Jdbc.value(connection, "SELECT to_regclass('data_keys')") == null) {
                throw new StartFailure("No Latchkey has ever run on the database at " + url.server()
                        + ", so check LATCHKEY_DATABASE_URL.");
            }
        } catch (SQLException e) {
            throw unreachable(url, e);
        }
    }

    public static void prepare(DatabaseUrl url, Keks keks) {
        DataSource source = Jdbc.dataSource(url);
        try (Connection connection = source.getConnection()) {
            // Flyway takes half a second to find that there is nothing to do. So it compares checksums only when it has
            // work.
            if (!isCurrent(connection)) {
                Flyway.configure(Thread.currentThread().getContextClassLoader())
                        .dataSource(source)
                        .failOnMissingLocations(true)
                        .load()
                        .migrate();
            }
            connection.setAutoCommit(false);
            for (KekPurpose purpose : KekPurpose.values()) {
                requireKeks(connection, purpose, keks);
            }
            connection.commit();
        } catch (SQLException e) {
            throw unreachable(url, e);
        } catch (FlywayException e) {
            throw new StartFailure("Cannot bring the database at " + url.server() + " up to date", e);
        }
    }

    private static boolean isCurrent(Connection connection) throws SQLException {
        return Jdbc.value(connection, "SELECT to_regclass('flyway_schema_history')") != null
                && Jdbc.value(
                                connection,
                                "SELECT 1 FROM flyway_schema_history WHERE success AND version = ?",
                                Integer.toString(latest()))
                        != null;
    }

    /** The version of the newest file in db/migration, which is a folder in the tests and part of a jar otherwise. */
    public static int latest() {
        URL first = requireNonNull(Migrations.class.getResource("/db/migration/V1__foundation.sql"));
        try {
            Stream<String> names = first.openConnection() instanceof JarURLConnection jar
                    ? jar.getJarFile().stream().map(JarEntry::getName)
                    : Stream.of(requireNonNull(
                                    new File(first.toURI()).getParentFile().list()))
                            .map(name -> "db/migration/" + name);
            return names.map(FILE_NAME::matcher)
                    .filter(Matcher::matches)
                    .mapToInt(name -> Integer.parseInt(name.group(1)))
                    .max()
                    .orElseThrow();
        } catch (IOException | URISyntaxException e) {
            throw new StartFailure("Cannot read the migrations of this build", e);
        }
    }

    /** Steps through the index from one KEK id to the next, so the number of data keys does not matter. */
    private static void requireKeks(Connection connection, KekPurpose purpose, Keks keks) throws SQLException {
        // The first start records its KEK. A node that starts beside it with another one is refused.
        String recorded = Jdbc.value(
                connection,
                "INSERT INTO keks VALUES (?, ?) ON CONFLICT (purpose) DO UPDATE SET kek_id = keks.kek_id RETURNING kek_id",
                purpose.wireName(),
                keks.of(purpose).id());
        String next = "SELECT min(kek_id) FROM data_keys WHERE purpose = ? AND kek_id > ?";
        for (String id = Jdbc.value(connection, next, purpose.wireName(), "");
                id != null;
                id = Jdbc.value(connection, next, purpose.wireName(), id)) {
            requireKek(purpose, id, keks);
        }
        requireKek(purpose, requireNonNull(recorded), keks);
    }

    private static void requireKek(KekPurpose purpose, String id, Keks keks) {
        if (keks.withId(id).isEmpty()) {
            throw new StartFailure(
                    Environment.PREFIX + Kek.settingName(purpose)
                            + " is not the key that this database was encrypted with, so set that key again or add it to LATCHKEY_KEK_OLD.");
        }
    }

    private static StartFailure unreachable(DatabaseUrl url, SQLException cause) {
        return new StartFailure("Cannot use PostgreSQL at " + url.server() + " (LATCHKEY_DATABASE_URL)", cause);
    }
}
