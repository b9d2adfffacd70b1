package dev.latchkey.provider.database;

import static java.util.Objects.requireNonNull;

import dev.latchkey.config.DatabaseAccess;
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
import java.sql.Savepoint;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.jboss.logging.Logger;
import org.postgresql.PGConnection;

/** Brings the schema up to date and makes sure that the configured KEKs open what it holds. */
public final class Migrations {
    private static final Pattern FILE_NAME = Pattern.compile("db/migration/V([0-9]+)__.*");
    private static final Logger LOG = Logger.getLogger(Migrations.class);
    private static final String DUPLICATE_TABLE = "42P07";
    private static final int ATTEMPTS = 20;
    private static final String CONNECTION_LIMIT = """
            SELECT least(
                current_setting('max_connections')::int - current_setting('superuser_reserved_connections')::int,
                (SELECT nullif(rolconnlimit, -1) FROM pg_roles WHERE rolname = session_user),
                (SELECT nullif(datconnlimit, -1) FROM pg_database WHERE datname = current_database()))""";

    private Migrations() {}

    /** A command that met an empty database would report success, and leave the real one as it was. */
    public static DatabaseAccess prepareExisting(DatabaseUrl url, Keks keks) {
        return prepare(url, keks, false);
    }

    public static DatabaseAccess prepare(DatabaseUrl url, Keks keks) {
        return prepare(url, keks, true);
    }

    /** All in one transaction, so that a start that is refused leaves the database as it was. */
    private static DatabaseAccess prepare(DatabaseUrl url, Keks keks, boolean mayCreate) {
        for (int attempt = 1; ; attempt++) {
            try (Jdbc jdbc = Jdbc.connect(url)) {
                jdbc.connection().setAutoCommit(false);
                DatabaseAccess access = open(jdbc, url, mayCreate);
                for (KekPurpose purpose : KekPurpose.values()) {
                    requireKeks(jdbc.connection(), purpose, keks);
                }
                // Flyway sets these for the session, which a pooler lends to others next.
                Jdbc.value(jdbc.connection(), "RESET search_path; RESET ROLE");
                jdbc.connection().commit();
                return access;
            } catch (SQLException e) {
                throw Failures.atStart(url, e);
            } catch (FlywayException e) {
                // The nodes that go on serving take their locks in another order.
                if (!hasState(e, Failures.DEADLOCK) || attempt == ATTEMPTS) {
                    throw new StartFailure("Cannot bring the database at " + url + " up to date", e);
                }
            }
        }
    }

    private static DatabaseAccess open(Jdbc jdbc, DatabaseUrl url, boolean mayCreate) throws SQLException {
        Connection connection = jdbc.connection();
        // What another node has made while this one waited for it must show.
        Jdbc.value(connection, "SET TRANSACTION ISOLATION LEVEL READ COMMITTED");
        Map<String, String> settings = apply(connection, url.session().settings());
        String usual = Jdbc.value(connection, "SELECT current_schema()");
        List<String> named = url.session().schemas();
        Schema schema = Schema.find(connection, named).orElse(null);
        if (schema == null && !mayCreate) {
            throw new StartFailure(
                    "No Latchkey has ever run on the database at " + url + ", so check LATCHKEY_DATABASE_URL.");
        }
        // Flyway takes half a second to find that there is nothing to do. So it compares checksums only when it has
        // work.
        if (schema == null || !schema.hasMigration(connection, latest())) {
            schema = migrate(connection, named);
        }
        if (!named.isEmpty() && !named.contains(schema.name()) && !named.contains("$user")) {
            LOG.warnf(
                    "LATCHKEY_DATABASE_URL names the schema %s, but the tables were made in %s and are used there",
                    named.get(0), schema.name());
        }
        Jdbc.value(connection, "SELECT set_config('search_path', ?, true)", schema.quoted());
        if (!schema.name().equals(usual)) {
            settings.put("search_path", schema.quoted());
        }
        return new DatabaseAccess(
                jdbc.address(),
                url.pooler() == null ? isPooled(connection) : url.pooler(),
                settings,
                Integer.parseInt(requireNonNull(Jdbc.value(connection, CONNECTION_LIMIT))));
    }

    /** Returns those that the server takes. */
    private static Map<String, String> apply(Connection connection, Map<String, String> asked) throws SQLException {
        Map<String, String> taken = new LinkedHashMap<>();
        for (var setting : asked.entrySet()) {
            Savepoint before = connection.setSavepoint();
            try {
                Jdbc.value(connection, "SELECT set_config(?, ?, true)", setting.getKey(), setting.getValue());
                connection.releaseSavepoint(before);
                taken.put(setting.getKey(), setting.getValue());
            } catch (SQLException refused) {
                // Going on without one of these would mean running with other rights than were asked for.
                if (Set.of("role", "session_authorization").contains(setting.getKey())) {
                    throw refused;
                }
                connection.rollback(before);
                LOG.warnf(
                        "LATCHKEY_DATABASE_URL sets %s, which has no effect since PostgreSQL refuses it (%s)",
                        setting.getKey(), StartFailure.summary(refused));
            }
        }
        return taken;
    }

    private static Schema migrate(Connection connection, List<String> named) throws SQLException {
        Jdbc.value(connection, "SELECT pg_advisory_xact_lock(hashtextextended('latchkey migrations', 0))");
        Schema found = Schema.find(connection, named).orElse(null);
        Schema schema = found == null ? Schema.create(connection, named) : found;
        Flyway flyway = Flyway.configure(Thread.currentThread().getContextClassLoader())
                .dataSource(OneTransaction.over(connection))
                .defaultSchema(schema.name())
                .baselineVersion("0")
                .failOnMissingLocations(true)
                .load();
        try {
            if (found == null) {
                flyway.baseline();
            }
            flyway.migrate();
        } catch (FlywayException e) {
            if (found == null && hasState(e, DUPLICATE_TABLE)) {
                throw schema.taken(StartFailure.summary(e).replaceFirst("[^\"]*\"(.*)\".*", "the table $1"));
            }
            throw e;
        }
        return schema;
    }

    /** A pooler makes up the process id that it tells a client at login, since no one server process is the client's. */
    private static boolean isPooled(Connection connection) throws SQLException {
        String told = Integer.toString(connection.unwrap(PGConnection.class).getBackendPID());
        return !told.equals(Jdbc.value(connection, "SELECT pg_backend_pid()"));
    }

    private static boolean hasState(Throwable failure, String state) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(cause -> cause instanceof SQLException error && state.equals(error.getSQLState()));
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
}
