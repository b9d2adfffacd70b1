package dev.latchkey.provider.database;

import dev.latchkey.config.Deployment;
import dev.latchkey.config.Kek;
import dev.latchkey.config.Keks;
import dev.latchkey.model.turns.Owner;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Vertx;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Which KEKs the running nodes have, for a rewrap to check. Each renews a row, since the server's list of sessions says
 * nothing of who is behind a pooler. A node that is killed counts for 20 seconds more.
 */
@Singleton
public class RunningNodes {
    private static final Duration RENEWAL = Duration.ofSeconds(5);
    private static final String ALIVE = "seen_at > now() - interval '20 seconds'";

    /** Nodes of the first release connect as "latchkey:" and this much of each KEK's id. */
    private static final int SHORT_ID_LENGTH = 5;

    private final Sql sql;
    private final Vertx vertx;
    private final boolean isNode;
    private final List<String> kekIds;
    private final String id = UUID.randomUUID().toString();
    private volatile long timer = -1;

    RunningNodes(Sql sql, Vertx vertx, Deployment deployment) {
        Keks keks = deployment.keks();
        this.sql = sql;
        this.vertx = vertx;
        this.isNode = !deployment.settings().node().roles().isEmpty();
        this.kekIds = Stream.concat(keks.current().values().stream(), keks.old().stream())
                .map(Kek::id)
                .toList();
    }

    public boolean allHave(Kek kek) {
        return sql.list(row -> true, """
                SELECT 1 FROM nodes WHERE $1 <> ALL (kek_ids) AND %s
                UNION ALL
                SELECT 1 FROM pg_stat_activity
                WHERE datname = current_database() AND starts_with(application_name, 'latchkey:')
                    AND strpos(substr(application_name, 10), $2) = 0""".formatted(ALIVE), kek.id(), kek.id().substring(0, SHORT_ID_LENGTH))
                .isEmpty();
    }

    void start(@Observes @Priority(0) StartupEvent event) {
        if (isNode) {
            attempt("DELETE FROM nodes WHERE NOT " + ALIVE).join();
            renew().join();
            timer = vertx.setPeriodic(RENEWAL.toMillis(), tick -> {
                var unused = renew();
            });
        }
    }

    void stop(@Observes ShutdownEvent event) {
        if (vertx.cancelTimer(timer)) {
            attempt("DELETE FROM nodes WHERE id = $1", id)
                    .completeOnTimeout(false, 1, TimeUnit.SECONDS)
                    .join();
        }
    }

    private CompletableFuture<Boolean> renew() {
        return attempt(
                "INSERT INTO nodes VALUES ($1, $2, now()) ON CONFLICT (id) DO UPDATE SET seen_at = now()", id, kekIds);
    }

    /** The link reports an outage, and the next renewal makes up for it. */
    private CompletableFuture<Boolean> attempt(String statement, Object... parameters) {
        return sql.submit(Owner.SERVER, row -> true, statement, parameters).handle((rows, failure) -> failure == null);
    }
}
