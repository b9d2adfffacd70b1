package dev.latchkey.provider.database;

import dev.latchkey.config.DatabaseAccess;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The connections to PostgreSQL.
 *
 * @param lookups for filling caches. A transaction may wait for that, and would deadlock if the two shared connections
 * @param probe for asking whether the database is there, however busy the others are
 */
record Pools(ConnectionPool work, ConnectionPool lookups, ConnectionPool probe) {
    private static final int MIN_SIZE = 3;
    private static final int DIRECT_SIZE = 21;

    /** Within what poolers lend one user by default: PgBouncer 20, and Supabase 15. */
    private static final int POOLED_SIZE = 10;

    /** For a command and for psql. */
    private static final int LEFT_TO_OTHERS = 4;

    /** How many connections a node opens in all. */
    static int size(@Nullable Integer configured, DatabaseAccess access) {
        if (configured != null) {
            return configured;
        }
        int allowed = Math.max(MIN_SIZE, access.connectionLimit() - LEFT_TO_OTHERS);
        return Math.min(access.pooled() ? POOLED_SIZE : DIRECT_SIZE, allowed);
    }

    static Pools open(int size, IntFunction<ConnectionPool> ofSize) {
        int lookups = Math.max(1, size / 5);
        return new Pools(ofSize.apply(size - lookups - 1), ofSize.apply(lookups), ofSize.apply(1));
    }

    List<ConnectionPool> all() {
        return List.of(work, lookups, probe);
    }
}
