package dev.latchkey.provider.database;

import static java.util.Objects.requireNonNull;

import dev.latchkey.config.StartFailure;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The schema that holds Latchkey's tables, or is going to. */
record Schema(String name) {
    /** Taken when the URL names none and the user's default will not do. */
    private static final Schema OWN = new Schema("latchkey");

    private static final String HISTORY = "flyway_schema_history";
    private static final String TABLES =
            "SELECT 1 FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace WHERE n.nspname = ? ";

    /** Where the tables are, if Latchkey has run with this URL before. */
    static Optional<Schema> find(Connection connection, List<String> named) throws SQLException {
        List<Schema> defaults = Jdbc.column(connection, "SELECT unnest(current_schemas(false))").stream()
                .map(Schema::new)
                .toList();
        List<Schema> wanted = expand(connection, named);
        for (Schema schema : wanted.isEmpty()
                ? Stream.concat(defaults.stream(), Stream.of(OWN)).toList()
                : wanted) {
            if (schema.holdsLatchkey(connection)) {
                return Optional.of(schema);
            }
        }
        for (Schema schema : defaults) {
            if (schema.holdsLatchkey(connection) && schema.isOfFirstRelease(connection)) {
                return Optional.of(schema);
            }
        }
        return Optional.empty();
    }

    /** Finds room for a new set of tables. */
    static Schema create(Connection connection, List<String> named) throws SQLException {
        List<Schema> wanted = expand(connection, named);
        Schema schema = wanted.isEmpty() ? choose(connection) : wanted.get(0);
        if (!schema.isOpenToUs(connection)) {
            throw new StartFailure("The user in LATCHKEY_DATABASE_URL may not create "
                    + (schema.exists(connection) ? "tables in " : "") + "the schema " + schema.name
                    + ", so give it a schema of its own and name that with ?schema=.");
        }
        if (schema.has(connection, HISTORY)) {
            throw schema.taken("the table " + HISTORY);
        }
        if (!schema.exists(connection)) {
            Jdbc.value(connection, "CREATE SCHEMA " + schema.quoted());
        }
        return schema;
    }

    StartFailure taken(String what) {
        return new StartFailure("The schema " + name + " already has " + what
                + " of another program, so name a schema for Latchkey with ?schema= in LATCHKEY_DATABASE_URL.");
    }

    String quoted() {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    boolean hasMigration(Connection connection, int version) throws SQLException {
        String query = "SELECT 1 FROM " + quoted() + "." + HISTORY + " WHERE success AND version = ?";
        return Jdbc.value(connection, query, Integer.toString(version)) != null;
    }

    /**
     * The first release ignored the schema in the URL, and its tables must go on being found. Every later one begins its
     * history with a baseline, and is left alone by a Latchkey that names another schema.
     */
    private boolean isOfFirstRelease(Connection connection) throws SQLException {
        String readable = TABLES + "AND c.relname = ? AND has_table_privilege(c.oid, 'SELECT')";
        return Jdbc.value(connection, readable, name, HISTORY) != null && !hasMigration(connection, 0);
    }

    private static Schema choose(Connection connection) throws SQLException {
        String current = Jdbc.value(connection, "SELECT current_schema()");
        if (current == null) {
            return OWN;
        }
        Schema usual = new Schema(current);
        return (usual.isOpenToUs(connection) && usual.isEmpty(connection)) || !OWN.isOpenToUs(connection) ? usual : OWN;
    }

    /** As in a search path, $user is the schema with the user's name, which is passed over if there is none. */
    private static List<Schema> expand(Connection connection, List<String> named) throws SQLException {
        List<Schema> schemas = new ArrayList<>();
        for (String name : named) {
            boolean usersOwn = name.equals("$user");
            Schema schema = new Schema(usersOwn ? requireNonNull(Jdbc.value(connection, "SELECT current_user")) : name);
            if (!usersOwn || schema.exists(connection)) {
                schemas.add(schema);
            }
        }
        return schemas;
    }

    private boolean holdsLatchkey(Connection connection) throws SQLException {
        return has(connection, HISTORY) && has(connection, "data_keys");
    }

    private boolean has(Connection connection, String table) throws SQLException {
        return Jdbc.value(connection, TABLES + "AND c.relname = ?", name, table) != null;
    }

    /** What an extension has put there does not count. */
    private boolean isEmpty(Connection connection) throws SQLException {
        String foreign = TABLES + """
                AND c.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT EXISTS (
                    SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')
                LIMIT 1""";
        return Jdbc.value(connection, foreign, name) == null;
    }

    private boolean exists(Connection connection) throws SQLException {
        return Jdbc.value(connection, "SELECT 1 FROM pg_namespace WHERE nspname = ?", name) != null;
    }

    private boolean isOpenToUs(Connection connection) throws SQLException {
        return "t".equals(Jdbc.value(connection, """
                SELECT coalesce(
                    (SELECT has_schema_privilege(oid, 'CREATE') AND has_schema_privilege(oid, 'USAGE')
                     FROM pg_namespace WHERE nspname = ?),
                    has_database_privilege(current_database(), 'CREATE'))""", name));
    }
}
