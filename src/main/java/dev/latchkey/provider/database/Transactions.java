package dev.latchkey.provider.database;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.Futures;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.provider.database.ConnectionPool.Lease;
import io.vertx.sqlclient.SqlConnection;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Makes the repository calls of one thread commit together. A call inside another joins it. Nothing slow belongs in one:
 * no password hash and no network call. The connection counts to the {@link Owner} for whom the thread works.
 */
@Singleton
public class Transactions {
    private static final ThreadLocal<Open> CURRENT = new ThreadLocal<>();

    private record Open(Lease lease, List<Runnable> beforeCommit, List<Runnable> afterCommit) {}

    private final DatabaseLink link;

    Transactions(DatabaseLink link) {
        this.link = link;
    }

    public void run(Runnable work) {
        get(() -> {
            work.run();
            return true;
        });
    }

    public <T> T get(Supplier<T> work) {
        if (CURRENT.get() != null) {
            return work.get();
        }
        Lease lease = Futures.await(link.call(() -> link.pools().work().acquire(Owner.current())));
        Open open = new Open(lease, new ArrayList<>(), new ArrayList<>());
        T result = commit(open, work);
        open.afterCommit().forEach(Runnable::run);
        return result;
    }

    public void beforeCommit(Runnable action) {
        current().beforeCommit().add(action);
    }

    public void afterCommit(Runnable action) {
        current().afterCommit().add(action);
    }

    /** The thread's transaction, or the pool for a statement that stands alone. */
    Statements client() {
        Open open = CURRENT.get();
        return open == null
                ? link.pools().work().statementsOf(Owner.current())
                : (sql, parameters, onArrival) -> open.lease()
                        .connection()
                        .preparedQuery(sql)
                        .mapping(onArrival)
                        .execute(parameters);
    }

    private static Open current() {
        return requireNonNull(CURRENT.get(), "no transaction is open");
    }

    private <T> T commit(Open open, Supplier<T> work) {
        SqlConnection connection = open.lease().connection();
        boolean committed = false;
        CURRENT.set(open);
        try {
            var transaction = Futures.await(link.begin(connection));
            T result = work.get();
            open.beforeCommit().forEach(Runnable::run);
            Futures.await(link.call(transaction::commit));
            committed = true;
            return result;
        } finally {
            CURRENT.remove();
            var unfinished = committed ? null : connection.transaction();
            if (unfinished == null) {
                open.lease().close();
            } else {
                unfinished.rollback().onComplete(ended -> open.lease().close());
            }
        }
    }
}
