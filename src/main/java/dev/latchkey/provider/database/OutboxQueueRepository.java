package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.outbox.Hold;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.outbox.QueuePath;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.text.WireName;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The queues of all Apps, for a worker. A queue is only a range of the index of ready messages, so it has no row that writers
 * would share. Each statement reads one entry or one batch, and waits for no lock. Call them inside {@link IndexPlans}.
 */
@Singleton
public class OutboxQueueRepository {
    public static final int BATCH = 500;

    /** An older node leases a message without taking it from its queue. One that was never tried may be from a clock that is ahead. */
    private static final String IS_DUE = "(due_at <= $2 OR attempts = 0)";

    private static final String FIRST_OF_QUEUE =
            " WHERE id = ANY(ARRAY(SELECT id FROM outbox WHERE queue = $1 ORDER BY due_at LIMIT " + BATCH
                    + " FOR UPDATE SKIP LOCKED))";

    private final Sql sql;

    OutboxQueueRepository(Sql sql) {
        this.sql = sql;
    }

    /**
     * A queue that has a message ready.
     *
     * @param next the first from some place on, going round to the first of all
     * @param isOnly whether there is no other
     */
    public record Found(QueuePath next, boolean isOnly) {}

    /** Among the queues below a path that have a message ready. */
    public Optional<Found> find(QueuePath within, String from) {
        return sql.one(
                row -> new Found(row.value("next", QueuePath::new), row.flag("alone")),
                """
                SELECT coalesce((SELECT queue FROM outbox WHERE queue >= $3 AND queue < $2 ORDER BY queue LIMIT 1), head.queue) AS next,
                    head.queue = (SELECT queue FROM outbox WHERE queue >= $1 AND queue < $2 ORDER BY queue DESC LIMIT 1) AS alone
                FROM (SELECT queue FROM outbox WHERE queue >= $1 AND queue < $2 ORDER BY queue LIMIT 1) head""",
                within,
                within.end(),
                from);
    }

    /** The first message of a queue, and all that may keep it from being tried. */
    public record Head(
            MessageId id,
            QueuePath queue,
            Instant waitingSince,
            boolean isDue,
            boolean isDeleted,
            boolean isSuspended,
            Hold.@Nullable State hold) {}

    public Optional<Head> lockHead(QueuePath queue, Instant now) {
        return sql.one(
                row -> new Head(
                        row.value("id", MessageId::new),
                        queue,
                        row.time("since"),
                        row.flag("due"),
                        row.flag("deleted"),
                        row.flag("suspended"),
                        row.optional("hold", state -> WireName.parse(Hold.State.class, state))),
                """
                SELECT head.id, greatest(head.created_at, c.resumed_at) AS since, %s AS due,
                    coalesce(a.deleted_at, c.deleted_at) IS NOT NULL AS deleted, c.suspended_at IS NOT NULL AS suspended,
                    (SELECT state FROM outbox_holds WHERE name = $1) AS hold
                FROM (SELECT id, app_id, attempts, created_at, due_at FROM outbox WHERE queue = $1
                      ORDER BY due_at LIMIT 1 FOR UPDATE SKIP LOCKED) head
                LEFT JOIN apps a ON a.id = head.app_id LEFT JOIN accounts c ON c.id = a.account_id""".formatted(IS_DUE),
                queue,
                now);
    }

    public record Leased(OutboxMessage message, boolean accountHasMore) {}

    /** If its worker dies, the message becomes ready again when the lease ends. */
    public Leased lease(Head head, Instant until) {
        QueuePath account = head.queue().upTo(QueuePath.Level.ACCOUNT);
        return sql.one(
                        row -> new Leased(message(row, head), row.flag("more")),
                        """
                UPDATE outbox SET attempts = attempts + 1, due_at = $2, queue = NULL WHERE id = $1
                RETURNING *, (SELECT queue FROM outbox WHERE queue >= $3 AND queue < $4 ORDER BY queue OFFSET 1 LIMIT 1) IS NOT NULL AS more""",
                        head.id(),
                        until,
                        account,
                        account.end())
                .orElseThrow();
    }

    /** Takes those of a queue's first messages out of it that are not due. */
    public void reschedule(QueuePath queue, Instant now) {
        sql.update("UPDATE outbox SET queue = NULL" + FIRST_OF_QUEUE + " AND NOT " + IS_DUE, queue, now);
    }

    /** Moves a queue's first messages into a hold, each until its patience ends. */
    public void hold(QueuePath queue, Instant now, QueuePath hold, Duration patience) {
        sql.update(
                """
                UPDATE outbox SET queue = NULL, hold = $3,
                    due_at = greatest(created_at, (SELECT resumed_at FROM accounts WHERE id = $4)) + $5::bigint * interval '1 second'
                """ + FIRST_OF_QUEUE + " AND " + IS_DUE,
                queue,
                now,
                hold,
                queue.nameAt(QueuePath.Level.ACCOUNT),
                patience.toSeconds());
    }

    public void deleteSome(QueuePath queue) {
        sql.update("DELETE FROM outbox" + FIRST_OF_QUEUE, queue);
    }

    /** Moves scheduled messages whose time has come into their queues. The latest go first, so none waits behind a backlog. */
    public int promoteSome(MessageKind kind, Instant now) {
        return sql.update(
                """
                UPDATE outbox SET hold = NULL, queue = %s WHERE id = ANY(ARRAY(
                    SELECT id FROM outbox WHERE kind = $1 AND queue IS NULL AND due_at <= $2
                    ORDER BY due_at DESC LIMIT %d FOR UPDATE SKIP LOCKED))""".formatted(OutboxRepository.queueOf("kind", "app_id", "target", "awaited"), BATCH), kind, now);
    }

    public boolean hasBatchReady(QueuePath queue) {
        return sql.one(
                        row -> true,
                        "SELECT due_at FROM outbox WHERE queue = $1 ORDER BY due_at OFFSET " + (BATCH - 1) + " LIMIT 1",
                        queue)
                .isPresent();
    }

    private static OutboxMessage message(Columns row, Head head) {
        return new OutboxMessage(
                head.id(),
                row.value("app_id", AppId::new),
                row.constant("kind", MessageKind.class),
                head.queue(),
                row.optional("target", text -> text),
                row.value("payload", Sealed::new),
                row.integer("attempts"),
                head.waitingSince(),
                row.list("failures", cause -> cause));
    }
}
