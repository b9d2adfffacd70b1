package dev.latchkey.provider.database;

import dev.latchkey.model.outbox.Hold;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.QueuePath;
import dev.latchkey.model.outbox.Route;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;

/** The holds of all Apps. Messages move into or out of one only while its row is locked, so none is left behind when it goes. */
@Singleton
public class OutboxHoldRepository {
    private final Sql sql;

    OutboxHoldRepository(Sql sql) {
        this.sql = sql;
    }

    /** Whether it was not on hold before. */
    public boolean markFailing(QueuePath endpoint, Instant now, Instant checkAt) {
        return 1 == sql.update("""
                INSERT INTO outbox_holds AS hold (name, kind, state, since, check_at) VALUES ($1, $2, 'failing', $3, $4)
                ON CONFLICT (name) DO UPDATE SET state = 'failing', since = $3, check_at = $4 WHERE hold.state = 'lifted'""", endpoint, endpoint.nameAt(QueuePath.Level.KIND), now, checkAt);
    }

    public void markSuspended(QueuePath account, Instant now) {
        sql.update("""
                INSERT INTO outbox_holds (name, kind, state, since) VALUES ($1, $2, 'suspended', $3)
                ON CONFLICT (name) DO UPDATE SET state = 'suspended', check_at = NULL""", account, account.nameAt(QueuePath.Level.KIND), now);
    }

    public boolean lockIfFailing(QueuePath endpoint) {
        return 1 == sql.update("SELECT 1 FROM outbox_holds WHERE name = $1 AND state = 'failing' FOR SHARE", endpoint);
    }

    /** False if another worker has taken it. */
    public boolean takeProbe(QueuePath endpoint) {
        return 1
                == sql.update(
                        "UPDATE outbox_holds SET state = 'failing' WHERE name = $1 AND state = 'probing'", endpoint);
    }

    public void probeNow(Route route, Instant now) {
        sql.update(
                "UPDATE outbox_holds SET check_at = $5 WHERE name = " + OutboxRepository.QUEUE_OF_ROUTE,
                route.kind(),
                route.app(),
                route.target(),
                route.awaited(),
                now);
    }

    public void lift(QueuePath endpoint, Instant now) {
        sql.update("UPDATE outbox_holds SET state = 'lifted', check_at = $2 WHERE name = $1", endpoint, now);
    }

    public void liftResumed(MessageKind kind, Instant now) {
        sql.update("""
                UPDATE outbox_holds SET state = 'lifted', check_at = $2 WHERE name = ANY(ARRAY(
                    SELECT name FROM outbox_holds WHERE kind = $1 AND check_at IS NULL
                        AND (SELECT suspended_at FROM accounts WHERE id = split_part(outbox_holds.name, '/', 2) COLLATE "default") IS NULL
                    FOR UPDATE SKIP LOCKED))""", kind, now);
    }

    public Optional<Hold> lockDue(MessageKind kind, Instant now) {
        return sql.one(
                row -> new Hold(
                        row.value("name", QueuePath::new), row.constant("state", Hold.State.class), row.time("since")),
                "SELECT * FROM outbox_holds WHERE kind = $1 AND check_at <= $2 ORDER BY check_at LIMIT 1 FOR UPDATE SKIP LOCKED",
                kind,
                now);
    }

    public void checkAgain(Hold hold, Hold.State state, Instant at) {
        sql.update("UPDATE outbox_holds SET state = $2, check_at = $3 WHERE name = $1", hold.name(), state, at);
    }

    /** The newest of those that were tried least, so that messages which the endpoint cannot digest keep no others held. */
    public boolean releaseProbe(Hold endpoint, Instant now) {
        return 1 == sql.update("""
                UPDATE outbox SET queue = hold, hold = NULL, due_at = least(created_at, $2) WHERE id = (
                    SELECT id FROM outbox WHERE hold = $1 ORDER BY attempts, due_at DESC LIMIT 1 FOR UPDATE SKIP LOCKED)""", endpoint.name(), now);
    }

    /** Whether there were any. An Account's messages are scheduled as if they were new, since they belong to many queues. */
    public boolean releaseSome(Hold hold, Instant now) {
        String change = hold.name().level() == QueuePath.Level.ACCOUNT
                ? "created_at = $2, due_at = $2"
                : "queue = hold, due_at = least(created_at, $2)";
        return 0 < sql.update("""
                UPDATE outbox SET hold = NULL, %s WHERE id = ANY(ARRAY(
                    SELECT id FROM outbox WHERE hold = $1 ORDER BY attempts DESC, due_at LIMIT %d FOR UPDATE SKIP LOCKED))""".formatted(change, OutboxQueueRepository.BATCH), hold.name(), now);
    }

    public boolean deleteIfEmpty(Hold hold) {
        return 1 == sql.update("""
                DELETE FROM outbox_holds WHERE name = $1
                AND (SELECT attempts FROM outbox WHERE hold = $1 ORDER BY attempts LIMIT 1) IS NULL""", hold.name());
    }
}
