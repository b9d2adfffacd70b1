package dev.latchkey.provider.database;

import static java.util.stream.Collectors.groupingBy;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The cascading foreign keys, from the catalog, so that a new table needs no entry anywhere. */
@Singleton
class ForeignKeys {
    /** The outbox comes first, since its workers would otherwise go on claiming a deleted App's messages. */
    private static final String ALL = """
            SELECT c.confrelid::regclass::text AS parent, c.conrelid::regclass::text AS child,
                array_agg(quote_ident(theirs.attname) ORDER BY k.place) AS referenced,
                array_agg(quote_ident(own.attname) ORDER BY k.place) AS columns,
                array_agg(format_type(own.atttypid, NULL) ORDER BY k.place) AS types
            FROM pg_constraint c CROSS JOIN unnest(c.conkey, c.confkey) WITH ORDINALITY k (own, theirs, place)
            JOIN pg_attribute own ON own.attrelid = c.conrelid AND own.attnum = k.own
            JOIN pg_attribute theirs ON theirs.attrelid = c.confrelid AND theirs.attnum = k.theirs
            WHERE c.contype = 'f' AND c.confdeltype = 'c'
              AND c.connamespace = (SELECT relnamespace FROM pg_class WHERE oid = 'apps'::regclass)
            GROUP BY c.oid, c.confrelid, c.conrelid ORDER BY c.conrelid <> 'outbox'::regclass, child""";

    private final Sql sql;
    private volatile @Nullable Map<String, List<Key>> byParent;

    ForeignKeys(Sql sql) {
        this.sql = sql;
    }

    /** The child's columns, which are of these types, refer to the parent's referenced ones. */
    record Key(String parent, List<String> referenced, String child, List<String> columns, List<String> types) {}

    /** A table that a newer node adds later is left to the database's own cascade. */
    List<Key> to(String parent) {
        Map<String, List<Key>> known = byParent;
        if (known == null) {
            known = sql.list(ForeignKeys::key, ALL).stream().collect(groupingBy(Key::parent));
            byParent = known;
        }
        return known.getOrDefault(parent, List.of());
    }

    private static Key key(Columns row) {
        return new Key(
                row.text("parent"),
                row.list("referenced", name -> name),
                row.text("child"),
                row.list("columns", name -> name),
                row.list("types", name -> name));
    }
}
