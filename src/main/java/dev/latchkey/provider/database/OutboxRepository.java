package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.text.TextValue;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

@Singleton
public class OutboxRepository {
    private final Sql sql;

    OutboxRepository(Sql sql) {
        this.sql = sql;
    }

    public void insert(
            AppId app, MessageId id, MessageKind kind, @Nullable TextValue target, Sealed payload, Instant now) {
        sql.update("""
                INSERT INTO outbox (id, app_id, kind, payload, attempts, created_at, due_at, target, owner)
                VALUES ($1, $2, $3, $4, 0, $5, $5, $6, (SELECT account_id FROM apps WHERE id = $2 AND $6::text IS NOT NULL))""", id, app, kind, payload, now, target);
    }

    /**
     * Takes the message that has been due longest, passing over the targets and owners that are busy. If its worker
     * dies, it falls due again when the lease ends.
     */
    public Optional<OutboxMessage> claim(MessageKind kind, Collection<String> busy, Instant now, Instant leaseEnd) {
        return sql.one(OutboxRepository::message, """
                UPDATE outbox SET attempts = attempts + 1, due_at = $3
                WHERE id = (SELECT id FROM outbox WHERE kind = $1 AND due_at <= $2 AND NOT ARRAY[target, owner] && $4
                            ORDER BY due_at LIMIT 1 FOR UPDATE SKIP LOCKED)
                RETURNING *""", kind, now, leaseEnd, busy);
    }

    /** It does nothing once the message has been postponed, or claimed by another worker. */
    public void renewLease(OutboxMessage message, Instant oldEnd, Instant newEnd) {
        sql.update(
                "UPDATE outbox SET due_at = $4 WHERE app_id = $1 AND id = $2 AND due_at = $3",
                message.appId(),
                message.id(),
                oldEnd,
                newEnd);
    }

    public boolean postpone(OutboxMessage message, Instant dueAt, @Nullable String newFailure) {
        return 1 == sql.update("""
                UPDATE outbox SET due_at = $3, failures = array_remove(failures || $4::text, NULL)
                WHERE app_id = $1 AND id = $2""", message.appId(), message.id(), dueAt, newFailure);
    }

    public boolean delete(OutboxMessage message) {
        return 1 == sql.update("DELETE FROM outbox WHERE app_id = $1 AND id = $2", message.appId(), message.id());
    }

    /** Across all Apps, for the operator's metrics. */
    public record Backlog(long depth, @Nullable Instant oldest) {}

    public Backlog backlog(MessageKind kind) {
        return sql.one(
                        row -> new Backlog(row.number("depth"), row.optionalTime("oldest")),
                        "SELECT count(*) AS depth, min(created_at) AS oldest FROM outbox WHERE kind = $1",
                        kind)
                .orElseThrow();
    }

    private static OutboxMessage message(Columns row) {
        return new OutboxMessage(
                row.value("id", MessageId::new),
                row.value("app_id", AppId::new),
                row.constant("kind", MessageKind.class),
                row.value("payload", Sealed::new),
                row.integer("attempts"),
                row.time("created_at"),
                row.isNull("owner") ? List.of() : List.of(row.text("target"), row.text("owner")),
                row.list("failures", cause -> cause));
    }
}
