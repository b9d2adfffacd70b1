package dev.latchkey.provider.database;

import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.outbox.QueuePath;
import dev.latchkey.model.outbox.Route;
import dev.latchkey.model.secret.Sealed;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Single messages, and how many there are. {@link OutboxQueueRepository} finds the next one. */
@Singleton
public class OutboxRepository {
    /** Written so that no plan looks for one message among all of its App's. */
    private static final String BY_ID = " WHERE app_id IS NOT DISTINCT FROM $1 AND id = $2";

    /** The queue of a route that is given as $1 to $4. */
    static final String QUEUE_OF_ROUTE = queueOf("$1::text", "$2::text", "$3::text", "$4::text");

    private static final int EXACT_DEPTH = 10_000;
    private static final int SAMPLED_PAGES = 500;

    private final Sql sql;
    private final IndexPlans plans;

    OutboxRepository(Sql sql, IndexPlans plans) {
        this.sql = sql;
        this.plans = plans;
    }

    /** The SQL for a {@link QueuePath}. An endpoint's id is hashed, since a client's may be a long URL. */
    static String queueOf(String kind, String app, String target, String awaited) {
        return """
                concat(%1$s, '/', coalesce((SELECT account_id FROM apps WHERE apps.id = %2$s), %2$s), '/',
                    (%4$s = 'no')::int, '/', %2$s, '/', to_hex(hashtextextended(%3$s, 0)), CASE WHEN %4$s = 'by_newcomer' THEN 'new' END, '/')""".formatted(kind, app, target, awaited);
    }

    /** It touches no row that other messages share. Only older nodes read the owner. */
    public QueuePath insert(Route route, MessageId id, Sealed payload, Instant now) {
        return sql.one(
                        row -> row.value("queue", QueuePath::new),
                        """
                        INSERT INTO outbox (kind, app_id, target, awaited, id, payload, attempts, created_at, due_at, owner, queue)
                        VALUES ($1, $2, $3, $4, $5, $6, 0, $7, $7, (SELECT account_id FROM apps WHERE id = $2 AND $3::text IS NOT NULL),
                        """ + QUEUE_OF_ROUTE + ") RETURNING queue",
                        route.kind(),
                        route.app(),
                        route.target(),
                        route.awaited(),
                        id,
                        payload,
                        now)
                .orElseThrow();
    }

    /** It does nothing once the message has been postponed, or claimed by another worker. */
    public void renewLease(OutboxMessage message, Instant oldEnd, Instant newEnd) {
        var unused = plans.get(() -> sql.update(
                "UPDATE outbox SET due_at = $4, queue = NULL" + BY_ID + " AND due_at = $3",
                message.appId(),
                message.id(),
                oldEnd,
                newEnd));
    }

    public boolean postpone(OutboxMessage message, Instant dueAt, @Nullable String newFailure) {
        return 1
                == plans.get(() -> sql.update(
                        "UPDATE outbox SET due_at = $3, queue = NULL, hold = NULL, failures = array_remove(failures || $4::text, NULL)"
                                + BY_ID,
                        message.appId(),
                        message.id(),
                        dueAt,
                        newFailure));
    }

    public boolean delete(OutboxMessage message) {
        return 1 == plans.get(() -> sql.update("DELETE FROM outbox" + BY_ID, message.appId(), message.id()));
    }

    public record Waiting(AppId app, @Nullable String target, long count) {}

    /** For each of an Account's Apps and endpoints that has any. It reads them all. */
    public List<Waiting> countWaiting(MessageKind kind, AccountId account) {
        return plans.get(() -> sql.list(
                row -> new Waiting(
                        row.value("id", AppId::new), row.optional("target", text -> text), row.number("count")),
                """
                SELECT a.id, waiting.* FROM apps a, LATERAL (
                    SELECT target, count(*) FROM outbox WHERE app_id = a.id AND kind IS NOT DISTINCT FROM $1 GROUP BY target) waiting
                WHERE a.account_id = $2 AND a.deleted_at IS NULL""",
                kind,
                account));
    }

    /** Across all Apps, for the operator's metrics. A large number is estimated from a sample of the table. */
    public long depth(MessageKind kind) {
        long counted = plans.get(() ->
                count("SELECT count(*) FROM (SELECT FROM outbox WHERE kind = $1 LIMIT " + EXACT_DEPTH + ") few", kind));
        return counted < EXACT_DEPTH ? counted : Math.max(counted, count("""
                WITH part AS (SELECT least(1, %d * 8192.0 / pg_relation_size('outbox')) AS size)
                SELECT (count(*) / (TABLE part))::bigint AS count FROM outbox TABLESAMPLE SYSTEM (100 * (TABLE part))
                WHERE kind = $1""".formatted(SAMPLED_PAGES), kind));
    }

    /** Across all Apps, leaving out what is held for a reason of its tenant's. */
    public @Nullable Instant oldest(MessageKind kind) {
        return plans.get(() -> sql.one(
                        row -> row.time("created_at"),
                        "SELECT created_at FROM outbox WHERE kind = $1 AND hold IS NULL ORDER BY created_at LIMIT 1",
                        kind))
                .orElse(null);
    }

    private long count(String statement, MessageKind kind) {
        return sql.one(row -> row.number("count"), statement, kind).orElseThrow();
    }
}
