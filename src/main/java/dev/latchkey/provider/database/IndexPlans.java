package dev.latchkey.provider.database;

import jakarta.inject.Singleton;
import java.util.function.Supplier;

/**
 * For a table that is empty one minute and huge the next. A plan that was made for the empty one would read every row, and a
 * connection keeps it until the next ANALYZE. So the planner is left nothing but to walk an index in its order.
 */
@Singleton
public class IndexPlans {
    private final Sql sql;
    private final Transactions transactions;

    IndexPlans(Sql sql, Transactions transactions) {
        this.sql = sql;
        this.transactions = transactions;
    }

    /** Opens a transaction, or holds for the rest of the caller's. */
    public <T> T get(Supplier<T> work) {
        return transactions.get(() -> {
            sql.update("""
                    SELECT set_config('enable_seqscan', 'off', true), set_config('enable_bitmapscan', 'off', true),
                        set_config('enable_sort', 'off', true), set_config('enable_hashjoin', 'off', true),
                        set_config('enable_mergejoin', 'off', true), set_config('jit', 'off', true)""");
            return work.get();
        });
    }
}
