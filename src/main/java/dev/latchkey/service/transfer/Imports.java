package dev.latchkey.service.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.ImportId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.transfer.Import;
import dev.latchkey.model.transfer.ImportNote;
import dev.latchkey.model.transfer.ImportOptions;
import dev.latchkey.model.transfer.Tally;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.turns.Turns;
import dev.latchkey.provider.cache.Broadcasts;
import dev.latchkey.provider.database.ImportRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.files.SafeCsv;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.transfer.source.FirebaseRows;
import jakarta.inject.Singleton;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** What a tenant does with imports. */
@Singleton
public class Imports {
    public static final long MAX_BYTES = 1L << 30;

    private static final int MAX_HELD_PER_ACCOUNT = 100;
    private static final int MAX_UPLOADS = 16;
    private static final Duration UPLOAD_TIME = Duration.ofHours(2);
    static final Duration REPORT_LIFE = Duration.ofDays(30);
    /** Few enough to be no large result, whose turn a slow reader would keep. */
    private static final int NOTES_AT_ONCE = 250;

    private final ImportRepository imports;
    private final HeldFiles files;
    private final ImportQuota quota;
    private final EventLog events;
    private final Broadcasts broadcasts;
    private final Transactions transactions;
    private final Clock clock;
    /** Each holds a worker thread for as long as its sender takes. */
    private final Turns uploads = Turns.of("an upload", MAX_UPLOADS, 1);

    private final ImportRemoval removal;

    Imports(
            ImportRepository imports,
            HeldFiles files,
            ImportQuota quota,
            EventLog events,
            Broadcasts broadcasts,
            Transactions transactions,
            Clock clock,
            ImportRemoval removal) {
        this.imports = imports;
        this.files = files;
        this.quota = quota;
        this.events = events;
        this.broadcasts = broadcasts;
        this.transactions = transactions;
        this.clock = clock;
        this.removal = removal;
    }

    public static Refusal tooLarge() {
        return Refusal.of(Problem.BODY_TOO_LARGE, "The file is larger than 1 GiB. Pack it with gzip, or split it.");
    }

    public Import upload(App app, InputStream content, ImportOptions options, boolean dryRun, Caller caller) {
        check(options);
        AccountId account = requireNonNull(app.accountId());
        if (imports.countHeld(account) >= MAX_HELD_PER_ACCOUNT) {
            throw Refusal.of(Problem.LIMIT_REACHED, "Too many files are waiting. Let those finish, or delete some.");
        }
        return uploads.run(Owner.of(account), () -> receive(app, content, options, dryRun, caller));
    }

    /** Imports the file of a preview. */
    public Import confirm(App app, ImportId id, Caller caller) {
        Import job = get(app, id);
        return start(job, job.size(), false, caller);
    }

    public Import get(App app, ImportId id) {
        return imports.find(app.id(), id)
                .filter(job -> job.status() != Import.Status.UPLOADING)
                .orElseThrow(() -> Refusal.notFound("import"));
    }

    public Page<Import> list(App app, PageRequest page) {
        return imports.page(app.id(), page);
    }

    /** Stops it if it runs. The users that it has made stay. */
    public void delete(App app, ImportId id) {
        removal.delete(get(app, id));
    }

    public List<ImportNote> firstNotes(Import job, boolean errors, int limit) {
        return imports.notes(job, errors, 0, limit).stream()
                .map(ImportRepository.Numbered::note)
                .toList();
    }

    /** All errors and then all warnings, as CSV. */
    public void writeReport(Import job, OutputStream out) throws IOException {
        Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        SafeCsv csv = new SafeCsv(text);
        csv.write(List.of("row", "level", "message"));
        for (boolean errors : List.of(true, false)) {
            for (List<ImportRepository.Numbered> some = imports.notes(job, errors, 0, NOTES_AT_ONCE);
                    !some.isEmpty();
                    some = imports.notes(job, errors, some.get(some.size() - 1).number(), NOTES_AT_ONCE)) {
                for (ImportRepository.Numbered one : some) {
                    csv.write(List.of(
                            Long.toString(one.note().row()),
                            errors ? "error" : "warning",
                            one.note().message()));
                }
            }
        }
        text.flush();
    }

    private Import receive(App app, InputStream content, ImportOptions options, boolean dryRun, Caller caller) {
        ImportId id = ImportId.random();
        Instant now = clock.instant();
        Import job = new Import(
                id,
                app.id(),
                Import.Status.UPLOADING,
                dryRun,
                0,
                files.seal(app.id(), id, options),
                0,
                Tally.NONE,
                now);
        imports.insert(job, now.plus(UPLOAD_TIME), now.plus(REPORT_LIFE));
        try {
            long size = files.store(job, content, quota.meterFor(requireNonNull(app.accountId()), job));
            if (size == 0) {
                throw Refusal.of(Problem.MALFORMED_REQUEST, "The body is empty. Send the file as the body.");
            }
            return start(job, size, dryRun, caller);
        } catch (IOException | RuntimeException e) {
            removal.delete(job);
            throw e instanceof RuntimeException unchecked
                    ? unchecked
                    : Refusal.of(Problem.MALFORMED_REQUEST, "The body broke off.");
        }
    }

    private Import start(Import job, long size, boolean dryRun, Caller caller) {
        return transactions.get(() -> {
            Import started = imports.start(job, size, dryRun)
                    .orElseThrow(() -> Refusal.of(Problem.CONFLICT, "The file is no longer held. Upload it again."));
            if (!dryRun) {
                events.record(job.appId(), EventType.IMPORT_STARTED, EventData.target(job.id()), caller);
            }
            transactions.afterCommit(() ->
                    broadcasts.publish(Broadcasts.Channel.IMPORTS, job.id().value()));
            return started;
        });
    }

    private static void check(ImportOptions options) {
        String encoding = options.encoding();
        if (encoding != null && !(encoding.matches("\\w[\\w.:+-]*") && Charset.isSupported(encoding))) {
            throw Refusal.invalid("encoding", "must name a code page, such as windows-1250");
        }
        try {
            Optional.ofNullable(options.firebase()).ifPresent(FirebaseRows::project);
        } catch (InvalidValue invalid) {
            throw Refusal.invalid(requireNonNullElse(invalid.field(), "hash_config"), invalid.reason());
        }
    }
}
