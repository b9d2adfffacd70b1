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
    private static final String MAY_RUN = """
         EXISTS (SELECT FROM apps a JOIN accounts c ON c.id = a.account_id
           WHERE a.id = imports.app_id AND coalesce(a.deleted_at, c.deleted_at, c.suspended_at) IS NULL)""";

    /** An Account's imports run one after the other, so a file may build on the one before it. */
    private static final String CLAIMABLE = """
         SELECT id FROM (
           SELECT DISTINCT ON (account_id) imports.id, account_id, imports.created_at, max(lease_until) OVER (PARTITION BY account_id) AS leased
           FROM imports JOIN apps ON apps.id = app_id WHERE status = 'running' AND %s
           ORDER BY account_id, imports.created_at, imports.id) oldest
         WHERE leased <= $1""".formatted(MAY_RUN);

    private final Sql sql;
    private final Cascade cascade;

    ImportRepository(Sql sql, Cascade cascade) {
        this.sql = sql;
        this.cascade = cascade;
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
         UPDATE imports SET status = 'running', size = $3, dry_run = $4, position = 0, kept = (SELECT coalesce(sum(octet_length(realm)), 0) FROM import_realms WHERE import_id = $2),
           tally = $5::text::jsonb, held_until = NULL, lease_until = 'epoch'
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

    /** Across all Apps, for a worker. Accounts that it has served come last, in the order given. */
    public Optional<Import> claim(List<AccountId> served, Instant now, Instant leaseEnd) {
        return sql.one(ImportRepository::job, """
         UPDATE imports SET lease_until = $3 WHERE status = 'running' AND lease_until <= $1 AND id = (%s
           ORDER BY array_position($2::text[], account_id) NULLS FIRST, created_at LIMIT 1)
         RETURNING *""".formatted(CLAIMABLE), now, served, leaseEnd);
    }

    public boolean anyClaimable(Instant now) {
        return sql.one(row -> true, CLAIMABLE + " LIMIT 1", now).isPresent();
    }

    /** Changes and returns the number of tries since the import last advanced. It is kept in the tally, which each advance replaces. */
    public long countTries(Import job, int more) {
        return sql.one(row -> row.number("tries"), """
         UPDATE imports SET tally = tally || jsonb_build_object('tries', greatest(0, coalesce((tally ->> 'tries')::bigint, 0) + $3::bigint))
         WHERE app_id = $1 AND id = $2 AND status = 'running' RETURNING (tally ->> 'tries')::bigint AS tries""", job.appId(), job.id(), (long) more)
                .orElse(0L);
    }

    /** False if another worker has taken it, or it was paused or deleted. */
    public boolean renewLease(Import job, Instant oldEnd, Instant newEnd) {
        return 1
                == sql.update(
                        "UPDATE imports SET lease_until = $4 WHERE app_id = $1 AND id = $2 AND lease_until = $3 AND "
                                + MAY_RUN,
                        job.appId(),
                        job.id(),
                        oldEnd,
                        newEnd);
    }

    public void endLease(Import job, Instant itsEnd) {
        sql.update(
                "UPDATE imports SET lease_until = 'epoch' WHERE app_id = $1 AND id = $2 AND lease_until = $3",
                job.appId(),
                job.id(),
                itsEnd);
    }

    /** Across all Apps, for the sweeper. An import that waits out a long suspension must not expire meanwhile. */
    public void keepUnfinished(Instant ifBefore, Instant until) {
        sql.update("UPDATE imports SET expires_at = $2 WHERE status = 'running' AND expires_at < $1", ifBefore, until);
    }

    /** False if another worker has moved it on, or it was paused or deleted. */
    public boolean advance(
            Import job, long from, long to, Tally tally, Import.Status status, @Nullable Instant heldUntil) {
        return 1
                == sql.update(
                        """
         UPDATE imports SET position = $4, tally = $5::text::jsonb, status = $6, held_until = $7
         WHERE app_id = $1 AND id = $2 AND position = $3 AND status = 'running' AND dry_run = $8 AND\s""" + MAY_RUN,
                        job.appId(),
                        job.id(),
                        from,
                        to,
                        Json.write(tally),
                        status,
                        heldUntil,
                        job.dryRun());
    }

    public void addNotes(Import job, List<ImportNote> notes) {
        sql.forAll(
                "INSERT INTO import_notes (import_id, is_error, row, message) SELECT $1, * FROM unnest($2::text[]::boolean[], $3::text[]::bigint[], $4::text[])",
                job.id(),
                notes,
                List.of(ImportNote::isError, ImportNote::row, ImportNote::message));
    }

    public record NoteCount(long count, long bytes) {}

    public NoteCount countNotes(Import job, boolean errors) {
        return sql.one(
                        row -> new NoteCount(row.number("count"), row.number("bytes")),
                        "SELECT count(*), coalesce(sum(octet_length(message)), 0) AS bytes FROM import_notes WHERE import_id = $1 AND is_error = $2",
                        job.id(),
                        errors)
                .orElseThrow();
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

    /** Deletes one batch, and says whether more may be left. */
    public boolean forgetRehearsal(Import job) {
        return cascade.deleteSome("import_keys", "import_id = $1", job.id());
    }

    /** Deletes one batch of its chunks, and says whether more may be left. */
    public boolean deleteFile(Import job) {
        sql.update(
                "UPDATE imports SET options = NULL, held_until = NULL WHERE app_id = $1 AND id = $2",
                job.appId(),
                job.id());
        return cascade.deleteSome("import_chunks", "import_id = $1", job.id());
    }

    /** Across all Apps, for the sweeper. */
    public Optional<Import> lockOverdue(Instant now) {
        return sql.one(
                ImportRepository::job,
                "SELECT * FROM imports WHERE held_until <= $1 LIMIT 1 FOR UPDATE SKIP LOCKED",
                now);
    }

    /** Stops it and takes it out of its App, where every query looks for it, until its file and notes are deleted. */
    public void detach(Import job) {
        sql.update(
                "UPDATE imports SET app_id = NULL, status = 'failed', options = NULL, held_until = NULL, tally = '{}' WHERE app_id = $1 AND id = $2",
                job.appId(),
                job.id());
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
