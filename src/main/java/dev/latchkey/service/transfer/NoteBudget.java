package dev.latchkey.service.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.model.transfer.Import;
import dev.latchkey.model.transfer.ImportNote;
import dev.latchkey.model.transfer.Tally;
import dev.latchkey.provider.database.ImportRepository;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Which notes a report has room for. That goes by the bytes that were uploaded, and not by what they unpack to. */
final class NoteBudget {
    private static final long MIN_BYTES = 512 << 10;
    private static final long MAX_BYTES = 32 << 20;

    /** What a note takes beside its text, in its row and its index entry. It also bounds their number. */
    private static final int OVERHEAD = 200;

    private final long forEachLevel;
    private long errorBytes;
    private long warningBytes;

    private NoteBudget(long forEachLevel) {
        this.forEachLevel = forEachLevel;
    }

    /** Errors and warnings each have their own, so that a warning on every row crowds out no error. */
    static NoteBudget forRows(Import job, ImportRepository imports) {
        NoteBudget budget = new NoteBudget(Math.min(MAX_BYTES, MIN_BYTES + job.size()));
        budget.errorBytes = bytesOf(imports.countNotes(job, true));
        budget.warningBytes = bytesOf(imports.countNotes(job, false));
        return budget;
    }

    static NoteBudget forTheFile() {
        return new NoteBudget(MIN_BYTES);
    }

    static long bytesOf(List<ImportNote> notes) {
        return notes.stream()
                .mapToLong(note -> OVERHEAD + note.message().getBytes(UTF_8).length)
                .sum();
    }

    /** The notes that end a report which lacks some. Call it once all others are stored. */
    static List<ImportNote> leftOut(Import job, Tally tally, ImportRepository imports) {
        List<ImportNote> last = new ArrayList<>();
        for (boolean errors : List.of(true, false)) {
            long all = errors ? tally.errorCount() : tally.warningCount();
            long missing = all - imports.countNotes(job, errors).count();
            if (missing > 0) {
                String text = String.format(
                        Locale.ROOT,
                        "The report has no room for %,d more %s, of %,d in all. Mend these, and import the file again.",
                        missing,
                        errors ? "errors" : "warnings",
                        all);
                last.add(new ImportNote(0, text, errors));
            }
        }
        return last;
    }

    /** Those that still fit, and those that must be kept anyway. It spends nothing. */
    List<ImportNote> fitting(List<ImportNote> notes, Set<ImportNote> anyway) {
        long errors = errorBytes;
        long warnings = warningBytes;
        List<ImportNote> kept = new ArrayList<>();
        for (ImportNote note : notes) {
            if ((note.isError() ? errors : warnings) < forEachLevel || anyway.contains(note)) {
                kept.add(note);
                errors += note.isError() ? bytesOf(List.of(note)) : 0;
                warnings += note.isError() ? 0 : bytesOf(List.of(note));
            }
        }
        return kept;
    }

    void spend(List<ImportNote> stored) {
        errorBytes += bytesOf(stored.stream().filter(ImportNote::isError).toList());
        warningBytes += bytesOf(stored.stream().filter(note -> !note.isError()).toList());
    }

    private static long bytesOf(ImportRepository.NoteCount stored) {
        return stored.count() * OVERHEAD + stored.bytes();
    }
}
