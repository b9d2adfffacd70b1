package dev.latchkey.provider.database;

import dev.latchkey.model.cleanup.Cleanup;
import dev.latchkey.model.cleanup.CleanupKind;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.text.TextValue;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The queue of clean-ups. When one is due goes by the database's clock. */
@Singleton
public class CleanupRepository {
    private static final String IS_NEXT = """
            NOT EXISTS (SELECT FROM cleanups earlier WHERE earlier.subject = c.subject AND earlier.app_id = c.app_id AND earlier.id < c.id)""";

    private final Sql sql;
    private final Cascade cascade;

    CleanupRepository(Sql sql, Cascade cascade) {
        this.sql = sql;
        this.cascade = cascade;
    }

    /** It is queued for the Account that is its subject, or else for the App's. Workers leave its first second to the caller. */
    public Cleanup insert(AppId app, CleanupKind kind, TextValue subject, String details, Instant now) {
        return sql.one(
                        CleanupRepository::cleanup,
                        """
                INSERT INTO cleanups (account_id, app_id, kind, subject, details, created_at, due_at)
                VALUES (coalesce($6, (SELECT account_id FROM apps WHERE id = $1), $1), $1, $2, $3, $4::text::jsonb, $5,
                    clock_timestamp() + interval '1 second')
                RETURNING *""",
                        app,
                        kind,
                        subject,
                        details,
                        now,
                        subject instanceof AccountId ? subject : null)
                .orElseThrow();
    }

    /** Of the first Account after this one that has any, the clean-up that has waited longest and that no node is at. */
    public Optional<Cleanup> nextAfter(String account) {
        // A kind that only a newer release knows is left to its nodes.
        return sql.one(
                CleanupRepository::cleanup,
                "SELECT * FROM cleanups c WHERE account_id > $1 AND due_at <= now() AND kind = ANY($2) AND " + IS_NEXT
                        + " ORDER BY account_id, due_at LIMIT 1 FOR UPDATE SKIP LOCKED",
                account,
                List.of(CleanupKind.values()));
    }

    /** Holds it until the transaction ends, so no lease has to run out after a crash. Empty if it is done, taken or not next. */
    public Optional<Cleanup> beginBatch(Cleanup cleanup) {
        cascade.beginBatch();
        return sql.one(
                CleanupRepository::cleanup,
                "SELECT * FROM cleanups c WHERE id = $1 AND " + IS_NEXT + " FOR UPDATE SKIP LOCKED",
                cleanup.id());
    }

    /** Deletes one batch of a marked row's data, and at last the row. Says whether more may be left. */
    public boolean deleteSomeRows(Cleanup cleanup) {
        String id = cleanup.subject();
        String marked = "id = $1 AND deleted_at IS NOT NULL";
        String detached = "id = $1 AND app_id IS NULL";
        return switch (cleanup.kind()) {
            case ACCOUNT -> cascade.deleteSome("accounts", marked, id);
            case APP -> cascade.deleteSome("apps", marked, id);
            case CLIENT -> cascade.deleteSome("clients", marked + " AND app_id = $2", id, cleanup.appId());
            case USER -> cascade.deleteSome("users", detached, id);
            case ORGANIZATION -> cascade.deleteSome("organizations", detached, id);
            case WEBHOOK -> cascade.deleteSome("webhooks", detached, id);
            case IMPORT -> cascade.deleteSome("imports", detached, id);
            case IMPORT_FILE -> cascade.deleteSome("import_chunks", "import_id = $1", id);
            case IMPORT_KEYS -> cascade.deleteSome("import_keys", "import_id = $1", id);
            case USER_EVENTS -> cascade.deleteSome("events", "user_id = $1 AND app_id || '' = $2", id, cleanup.appId());
            case APPS, MEMBERSHIPS, SESSIONS, LIFETIMES ->
                throw new IllegalArgumentException(cleanup.kind() + " needs its handler");
        };
    }

    /** Of those whose subject is the App itself. */
    public long countOf(AppId app, CleanupKind kind) {
        return sql.one(
                        row -> row.number("count"),
                        "SELECT count(*) FROM cleanups WHERE subject = $1 AND app_id = $1 AND kind = $2",
                        app,
                        kind)
                .orElseThrow();
    }

    public void setPosition(Cleanup cleanup, String position) {
        sql.update("UPDATE cleanups SET position = $2 WHERE id = $1", cleanup.id(), position);
    }

    /** Puts it behind its Account's others. */
    public void postpone(Cleanup cleanup, Duration wait) {
        sql.update(
                "UPDATE cleanups SET due_at = clock_timestamp() + $2::bigint * interval '1 millisecond' WHERE id = $1",
                cleanup.id(),
                wait.toMillis());
    }

    public void delete(Cleanup cleanup) {
        sql.update("DELETE FROM cleanups WHERE id = $1", cleanup.id());
    }

    private static Cleanup cleanup(Columns row) {
        return new Cleanup(
                row.number("id"),
                row.text("account_id"),
                row.value("app_id", AppId::new),
                row.constant("kind", CleanupKind.class),
                row.text("subject"),
                row.json("details"),
                row.text("position"),
                row.time("created_at"));
    }
}
