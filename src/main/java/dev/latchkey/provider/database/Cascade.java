package dev.latchkey.provider.database;

import static java.util.stream.Collectors.joining;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Does what ON DELETE CASCADE does, a bounded batch at a time. It goes to the leaves first, so that the database's own
 * cascade finds nothing left. It keeps no state: each batch starts from the top.
 */
@Singleton
class Cascade {
    /** What one batch may spend. A row costs one, and one more for each foreign key that its deletion checks. */
    private static final int BUDGET = 3000;

    /** Tables whose rows are large. */
    private static final Map<String, Integer> EXTRA_COST = Map.of("import_chunks", 200);

    private final Sql sql;
    private final ForeignKeys foreignKeys;

    Cascade(Sql sql, ForeignKeys foreignKeys) {
        this.sql = sql;
        this.foreignKeys = foreignKeys;
    }

    /**
     * Call it first in a batch's transaction. The batch then gives way to whoever holds a row, and keeps to plain index
     * scans: statistics lag behind a large deletion, and any other plan reads a whole table or range for each batch.
     */
    void beginBatch() {
        sql.update("""
                SELECT set_config('lock_timeout', '100ms', true), set_config('enable_seqscan', 'off', true),
                    set_config('enable_bitmapscan', 'off', true), set_config('jit', 'off', true)""");
    }

    /** Deletes some of the rows that match, or of what hangs from them. Says whether more may be left. */
    boolean deleteSome(String table, String condition, Object... parameters) {
        return deleteSome(table, condition, "FOR UPDATE", parameters);
    }

    /** The same, passing over the rows that another transaction holds. */
    boolean deleteSomeUnlocked(String table, String condition, Object... parameters) {
        return deleteSome(table, condition, "FOR UPDATE SKIP LOCKED", parameters);
    }

    private boolean deleteSome(String table, String condition, String locking, Object[] parameters) {
        String query = "SELECT %s FROM %s WHERE %s LIMIT $%s %s"
                .formatted(keysOf(table), table, condition, parameters.length + 1, locking);
        return !deleteAll(table, query, List.of(parameters), new Budget());
    }

    /** A row stays at its ctid for as long as it is locked. */
    private String keysOf(String table) {
        return Stream.concat(
                        Stream.of("ctid"), foreignKeys.to(table).stream().flatMap(key -> key.referenced().stream()))
                .distinct()
                .map(column -> column + "::text AS " + column)
                .collect(joining(", "));
    }

    /** The lateral join makes it one probe of the child's index for each parent. */
    private String childrenBy(ForeignKeys.Key key) {
        int width = key.columns().size();
        return "SELECT child.* FROM unnest(%s) parent (%s), LATERAL (SELECT %s FROM %s WHERE %s LIMIT $%6$s FOR UPDATE) child LIMIT $%6$s"
                .formatted(
                        join(width, ", ", i -> "$" + (i + 1) + "::text[]"),
                        join(width, ", ", i -> "key" + i),
                        keysOf(key.child()),
                        key.child(),
                        join(
                                width,
                                " AND ",
                                i -> key.columns().get(i) + " = parent.key" + i + "::"
                                        + key.types().get(i)),
                        width + 1);
    }

    private static String join(int count, String separator, IntFunction<String> part) {
        return IntStream.range(0, count).mapToObj(part).collect(joining(separator));
    }

    private static List<String> column(List<Columns> rows, String name) {
        return rows.stream().map(row -> row.text(name)).toList();
    }

    /** False if the budget ran out first. The query's last parameter is its limit. */
    private boolean deleteAll(String table, String query, List<?> parameters, Budget budget) {
        List<ForeignKeys.Key> keys = foreignKeys.to(table);
        int cost = 1 + keys.size() + EXTRA_COST.getOrDefault(table, 0);
        while (budget.left > 0) {
            // Few parents at a time, or each batch would look at the children of many that it cannot finish.
            int limit = Math.max(1, (keys.isEmpty() ? BUDGET : BUDGET / 2) / cost);
            List<Columns> rows = sql.list(
                    row -> row,
                    query,
                    Stream.concat(parameters.stream(), Stream.of(limit)).toArray());
            if (rows.isEmpty()) {
                return true;
            }
            if (!keys.stream().allMatch(key -> deleteChildren(key, rows, budget))) {
                return false;
            }
            sql.update("DELETE FROM " + table + " WHERE ctid = ANY($1::text[]::tid[])", column(rows, "ctid"));
            budget.left -= rows.size() * cost;
            if (rows.size() < limit) {
                return true;
            }
        }
        return false;
    }

    private boolean deleteChildren(ForeignKeys.Key key, List<Columns> parents, Budget budget) {
        return deleteAll(
                key.child(),
                childrenBy(key),
                key.referenced().stream().map(name -> column(parents, name)).toList(),
                budget);
    }

    private static final class Budget {
        private int left = BUDGET;
    }
}
