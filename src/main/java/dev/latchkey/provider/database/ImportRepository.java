package dev.latchkey.provider.database;

import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ImportId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.transfer.Import;
import dev.latchkey.model.transfer.ImportNote;
import dev.latchkey.model.transfer.Tally;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

@Singleton
public class ImportRepository {
    private final Sql sql;

    ImportRepository(Sql sql) {
        this.sql = sql;
    }

    public void insert(Import job, Instant uploadEnd, Instant keepUntil) {
        sql.update(
                """
         INSERT INTO imports (app_id, id, status, dry_run, options, tally, lease_until, held_until, created_at, expires_at)
         VALUES ($1, $2, $3, $4, $5, $6::text::jsonb, 'epoch', $7, $8, $9)""",
                job.appId(),
                job.id(),
                job.status(),
                job.dryRun(),
                job.options(),
                Json.write(job.tally()),
                uploadEnd,
                job.createdAt(),
                keepUntil);
    }

    public void addChunk(Import job, int number, byte[] ciphertext) {
        sql.update("INSERT INTO import_chunks VALUES ($1, $2, $3)", job.id(), number, ciphertext);
    }

    public Optional<byte[]> chunk(Import job, int number) {
        return sql.one(
                row -> row.row().getBuffer("content").getBytes(),
                "SELECT content FROM import_chunks WHERE import_id = $1 AND number = $2",
                job.id(),
                number);
    }

    /** Puts a file that has arrived, or that was previewed, in line. Empty if it has been deleted or started meanwhile. */
    public Optional<Import> start(Import job, long size, boolean dryRun) {
        sql.update("DELETE FROM import_notes WHERE import_id = $1", job.id());
        return sql.one(ImportRepository::job, """
         UPDATE imports SET status = 'running', size = $3, dry_run = $4, position = 0, tally = $5::text::jsonb, held_until = NULL, lease_until = 'epoch'
         WHERE app_id = $1 AND id = $2 AND held_until IS NOT NULL RETURNING *""", job.appId(), job.id(), size, dryRun, Json.write(Tally.NONE));
    }

    public Optional<Import> find(AppId app, ImportId id) {
        return sql.one(ImportRepository::job, "SELECT * FROM imports WHERE app_id = $1 AND id = $2", app, id);
    }

    public Page<Import> page(AppId app, PageRequest request) {
        return sql.page(ImportRepository::job, "imports", Where.inApp(app).and("status <> 'uploading'"), request);
    }

    /** How many files the Apps of an Account have here. */
    public long countHeld(AccountId account) {
        return sql.one(
                        row -> row.number("count"),
                        "SELECT count(*) FROM imports WHERE (status = 'running' OR held_until IS NOT NULL) AND (SELECT account_id FROM apps WHERE id = app_id) = $1",
                        account)
                .orElseThrow();
    }

    /** Across all Apps, for a worker. An Account's imports run one after the other, so a file may build on the one before it. */
    public Optional<Import> claim(Instant now, Instant leaseEnd) {
        return sql.one(ImportRepository::job, """
         UPDATE imports SET lease_until = $2 WHERE id = (
           SELECT i.id FROM imports i JOIN apps a ON a.id = i.app_id WHERE i.status = 'running' AND i.lease_until <= $1
             AND NOT EXISTS (SELECT FROM imports other JOIN apps its ON its.id = other.app_id
               WHERE other.status = 'running' AND its.account_id = a.account_id AND other.id <> i.id
                 AND (other.lease_until > $1 OR (other.created_at, other.id) < (i.created_at, i.id)))
           ORDER BY i.created_at LIMIT 1 FOR UPDATE OF i SKIP LOCKED)
         RETURNING *""", now, leaseEnd);
    }

    /** Changes and returns the number of tries since the import last advanced. It is kept in the tally, which each advance replaces. */
    public long countTries(Import job, int more) {
        return sql.one(row -> row.number("tries"), """
         UPDATE imports SET tally = tally || jsonb_build_object('tries', greatest(0, coalesce((tally ->> 'tries')::bigint, 0) + $3::bigint))
         WHERE app_id = $1 AND id = $2 AND status = 'running' RETURNING (tally ->> 'tries')::bigint AS tries""", job.appId(), job.id(), (long) more)
                .orElse(0L);
    }

    public void lease(Import job, Instant until) {
        sql.update("UPDATE imports SET lease_until = $3 WHERE app_id = $1 AND id = $2", job.appId(), job.id(), until);
    }

    /** False if another worker has moved it on, or it was deleted. */
    public boolean advance(
            Import job, long from, long to, Tally tally, Import.Status status, @Nullable Instant heldUntil) {
        return 1
                == sql.update("""
         UPDATE imports SET position = $4, tally = $5::text::jsonb, status = $6, held_until = $7
         WHERE app_id = $1 AND id = $2 AND position = $3 AND status = 'running' AND dry_run = $8""", job.appId(), job.id(), from, to, Json.write(tally), status, heldUntil, job.dryRun());
    }

    public void addNotes(Import job, List<ImportNote> notes) {
        sql.forAll(
                "INSERT INTO import_notes (import_id, is_error, row, message) SELECT $1, * FROM unnest($2::text[]::boolean[], $3::text[]::bigint[], $4::text[])",
                job.id(),
                notes,
                List.of(ImportNote::isError, ImportNote::row, ImportNote::message));
    }

    /** A note with its place among all. */
    public record Numbered(long number, ImportNote note) {}

    public List<Numbered> notes(Import job, boolean errors, long after, int limit) {
        return sql.list(
                row -> new Numbered(
                        row.number("number"), new ImportNote(row.number("row"), row.text("message"), errors)),
                "SELECT * FROM import_notes WHERE import_id = $1 AND is_error = $2 AND number > $3 ORDER BY number LIMIT $4",
                job.id(),
                errors,
                after,
                limit);
    }

    /** Those of these that a dry run has remembered. */
    public Set<Digest> rehearsed(Import job, Collection<Digest> keys) {
        return Set.copyOf(sql.list(
                row -> row.value("digest", Digest::new),
                "SELECT k.digest FROM unnest($2::text[]) wanted, LATERAL (SELECT digest FROM import_keys WHERE import_id = $1 AND digest = wanted LIMIT 1) k",
                job.id(),
                keys));
    }

    public void rehearse(Import job, Collection<Digest> keys) {
        sql.update("INSERT INTO import_keys SELECT $1, unnest($2::text[]) ON CONFLICT DO NOTHING", job.id(), keys);
    }

    public void forgetRehearsal(Import job) {
        sql.update("DELETE FROM import_keys WHERE import_id = $1", job.id());
    }

    public void deleteFile(Import job) {
        sql.update(
                "UPDATE imports SET options = NULL, held_until = NULL WHERE app_id = $1 AND id = $2",
                job.appId(),
                job.id());
        sql.update("DELETE FROM import_chunks WHERE import_id = $1", job.id());
    }

    /** Across all Apps, for the sweeper. */
    public Optional<Import> lockOverdue(Instant now) {
        return sql.one(
                ImportRepository::job,
                "SELECT * FROM imports WHERE held_until <= $1 LIMIT 1 FOR UPDATE SKIP LOCKED",
                now);
    }

    public void delete(Import job) {
        sql.update("DELETE FROM imports WHERE app_id = $1 AND id = $2", job.appId(), job.id());
    }

    private static Import job(Columns row) {
        return new Import(
                row.value("id", ImportId::new),
                row.value("app_id", AppId::new),
                row.constant("status", Import.Status.class),
                row.flag("dry_run"),
                row.number("size"),
                row.optional("options", Sealed::new),
                row.number("position"),
                row.document("tally", Tally.class),
                row.time("created_at"));
    }
}
