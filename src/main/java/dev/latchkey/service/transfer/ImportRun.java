package dev.latchkey.service.transfer;

import static java.util.stream.Collectors.toSet;

import dev.latchkey.model.Futures;
import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.transfer.Import;
import dev.latchkey.model.transfer.ImportNote;
import dev.latchkey.model.transfer.ImportOptions;
import dev.latchkey.model.transfer.ImportSource;
import dev.latchkey.model.transfer.Realm;
import dev.latchkey.model.transfer.Tally;
import dev.latchkey.model.transfer.UnusableFile;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.provider.database.LargeResults;
import dev.latchkey.provider.files.RawRow;
import dev.latchkey.provider.files.Rows;
import dev.latchkey.provider.files.UserFiles;
import dev.latchkey.service.transfer.source.RowReader;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One worker's go at one import, from where it stands to its end. While a batch is written, the next one is read. */
final class ImportRun {

    private static final Duration PREVIEW_TIME = Duration.ofHours(1);
    private static final int BATCH_ROWS = 2000;
    private static final int BATCH_CHARACTERS = 4 << 20;
    /** For rows that are slow to read, as those with a password to hash are. */
    private static final Duration BATCH_TIME = Duration.ofSeconds(2);

    private static final int TRIES = 5;
    private static final int MAX_FILE_NOTES = 10_000;
    /** A file that has more rows than this, and more than it has bytes, is no file of users. */
    private static final int ANY_SIZE_ROWS = 1_000_000;

    /** Fewer rows do not change what the planner should think of the table. */
    private static final int MANY = 10_000;

    private final ImportWorkers.Tools tools;
    private final Import job;
    private final ImportTurn turn;
    private final NoteBudget budget;
    private final List<ImportNote> aboutTheFile = new ArrayList<>();
    private CompletableFuture<?> writing = CompletableFuture.completedFuture(null);
    private boolean allWereNew = true;
    private boolean describesRealm;
    private Tally tally;
    private long position;
    private int percent;

    private record Stored(Tally tally, List<ImportNote> notes) {}

    ImportRun(ImportWorkers.Tools tools, Import job, ImportTurn turn) {
        this.tools = tools;
        this.job = job;
        this.turn = turn;
        this.budget = NoteBudget.forRows(job, tools.imports());
        this.tally = job.tally();
        this.position = job.position();
    }

    void run() {
        ImportOptions options = tools.files().optionsOf(job);
        String failure = null;
        try {
            readAll(options);
        } catch (UnusableFile unusable) {
            failure = unusable.getMessage();
        } catch (IOException damaged) {
            failure = "The file is packed with gzip, and is damaged or cut off.";
        } finally {
            Futures.await(writing);
        }
        finish(
                failure == null && position == 0 && !describesRealm ? "The file holds no users." : failure,
                options.hold() && job.dryRun());
    }

    /** Null for success. */
    void finish(@Nullable String failure, boolean hold) {
        if (!job.dryRun() && tally.imported() >= MANY) {
            turn.renewLease();
            tools.users().settle();
            tools.users().refreshStatistics();
        }
        Optional.ofNullable(failure).ifPresent(cause -> aboutTheFile.add(ImportNote.error(0, cause)));
        Import.Status status = failure == null ? Import.Status.DONE : Import.Status.FAILED;
        boolean held = hold && failure == null;
        Tally last = tally.plus(0, 0, aboutTheFile, List.of()).at(null, 100);
        tools.transactions().run(() -> {
            advance(position, last, status, held ? tools.clock().instant().plus(PREVIEW_TIME) : null);
            store(NoteBudget.forTheFile().fitting(aboutTheFile, Set.of()));
            store(NoteBudget.leftOut(job, last, tools.imports()));
            tools.removal().forgetRehearsal(job);
            if (!held) {
                tools.removal().deleteFile(job);
            }
            if (!job.dryRun()) {
                tools.events()
                        .record(
                                job.appId(),
                                EventType.IMPORT_FINISHED,
                                EventData.target(job.id()).because(status),
                                Caller.SYSTEM);
            }
        });
    }

    private void readAll(ImportOptions options) throws IOException {
        UserFiles.Opened file = UserFiles.open(() -> tools.files().open(job, this::fetched), options, this::warn);
        Rows rows = file.rows();
        Realm realm = file.realm();
        // A dry run only needs to know that there is a password, and a real one must not be hashed for nothing.
        RowReader reader = new RowReader(
                job.appId(),
                options,
                realm == null ? null : tools.realms().complete(job, realm),
                tools.connections().all(tools.apps().get(job.appId())),
                password -> job.dryRun() ? new PasswordHash("") : tools.hasher().hash(Owner.current(), password),
                tools.quotas().limit(job.appId(), AccountQuota.IMPORTED_HASH_COST));
        for (long settled = 0; settled < job.position(); settled++) {
            rows.next();
            turn.pace(writing);
        }
        List<RowReader.Read> batch = new ArrayList<>();
        long characters = 0;
        long read = job.position();
        try {
            long startedAt = System.nanoTime();
            for (RawRow row = rows.next(); row != null; row = rows.next()) {
                if (++read > Math.max(ANY_SIZE_ROWS, job.size())) {
                    throw new UnusableFile("The file has more rows than it has bytes. Send it unpacked.");
                }
                batch.add(reader.read(row, tools.clock().instant()));
                characters += row.length();
                if (batch.size() == BATCH_ROWS
                        || characters > BATCH_CHARACTERS
                        || System.nanoTime() - startedAt > BATCH_TIME.toNanos()) {
                    submit(batch, characters, reader.source());
                    turn.endBatch(writing);
                    characters = 0;
                    startedAt = System.nanoTime();
                }
            }
        } catch (UnusableFile | IOException brokenOff) {
            submit(batch, characters, reader.source());
            throw brokenOff;
        }
        submit(batch, characters, reader.source());
        if (realm != null && realm.isDescribed()) {
            turn.await(writing);
            grantRoles(realm);
        }
    }

    /** A realm's own file is of use even if it has no users. */
    private void grantRoles(Realm realm) {
        describesRealm = true;
        long members = 0;
        for (int some = job.dryRun() ? 0 : 1; some > 0; members += some) {
            turn.pace(writing);
            some = tools.realms().grantToSome(job, realm, this::warn);
        }
        if (members > 0) {
            warn(members + " users of earlier files got the roles of their groups and composite roles.");
        } else if (position == 0) {
            warn("The file has the groups and roles of the realm " + realm.name()
                    + ", and no users. Import the -users- files of kc.sh export too, before it or within 30 days.");
        }
    }

    private void warn(String aboutAll) {
        if (aboutTheFile.size() < MAX_FILE_NOTES) {
            aboutTheFile.add(ImportNote.warning(0, aboutAll));
        }
    }

    /** Empties the batch. */
    private void submit(List<RowReader.Read> batch, long characters, @Nullable ImportSource source) {
        turn.await(writing);
        List<RowReader.Read> rows = List.copyOf(batch);
        int reached = percent;
        batch.clear();
        if (!job.dryRun()) {
            turn.await(tools.indexing().add(rows.size(), characters));
        }
        Owner owner = Owner.current();
        writing = CompletableFuture.runAsync(
                () -> owner.run(() -> write(rows, source, reached)), tools.threads()::execute);
    }

    /** Looking for users who are there already is spared until one turns up. Another may still sign up between look and write. */
    private void write(List<RowReader.Read> rows, @Nullable ImportSource source, int reached) {
        // These name what is dropped from all rows, and are few.
        Set<ImportNote> general =
                rows.stream().flatMap(row -> row.general().stream()).collect(toSet());
        for (int tries = 1; ; tries++) {
            try {
                Stored stored = tools.transactions().get(() -> {
                    BatchWriter.Written written = tools.writer().write(job, rows, allWereNew && position > 0);
                    Tally next = tally.plus(written.imported(), written.skipped(), written.notes(), written.samples())
                            .at(source, reached);
                    advance(position + rows.size(), next, Import.Status.RUNNING, null);
                    return new Stored(next, store(budget.fitting(written.notes(), general)));
                });
                tally = stored.tally();
                budget.spend(stored.notes());
                position += rows.size();
                return;
            } catch (LargeResults.TooLarge usersWhoAreThere) {
                write(rows.subList(0, rows.size() / 2), source, reached);
                write(rows.subList(rows.size() / 2, rows.size()), source, reached);
                return;
            } catch (Refusal refusal) {
                allWereNew = false;
                if (refusal.problem().status() != 409 || tries == TRIES) {
                    throw refusal;
                }
            }
        }
    }

    private List<ImportNote> store(List<ImportNote> notes) {
        tools.imports().addNotes(job, notes);
        tools.usage().addKept(job, NoteBudget.bytesOf(notes));
        return notes;
    }

    private void advance(long to, Tally next, Import.Status status, @Nullable Instant heldUntil) {
        if (!tools.imports().advance(job, position, to, next, status, heldUntil)) {
            throw new ImportTurn.Interrupted();
        }
    }

    private void fetched(long bytes) {
        percent = (int) Math.min(99, bytes * 100 / job.size());
        turn.pace(writing);
    }
}
