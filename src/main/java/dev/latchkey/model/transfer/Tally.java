package dev.latchkey.model.transfer;

import dev.latchkey.model.user.Email;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * How far an import has come.
 *
 * @param skipped the rows that added nothing, whether their user was there already or they were refused
 * @param preview the first users as they were understood
 */
@Schema(name = "ImportTally")
public record Tally(
        @Nullable ImportSource source,
        int percent,
        long imported,
        long skipped,
        long errorCount,
        long warningCount,
        List<Sample> preview) {
    public static final Tally NONE = new Tally(null, 0, 0, 0, 0, 0, List.of());
    public static final int PREVIEW = 5;

    @Schema(name = "ImportSample")
    public record Sample(
            long row,
            Email email,
            boolean emailVerified,
            @Nullable String name,
            boolean hasPassword,
            boolean hasTotp) {}

    public Tally plus(long moreImported, long moreSkipped, List<ImportNote> notes, List<Sample> samples) {
        long errors = notes.stream().filter(ImportNote::isError).count();
        return new Tally(
                source,
                percent,
                imported + moreImported,
                skipped + moreSkipped,
                errorCount + errors,
                warningCount + notes.size() - errors,
                Stream.concat(preview.stream(), samples.stream()).limit(PREVIEW).toList());
    }

    public Tally at(@Nullable ImportSource found, int newPercent) {
        return new Tally(
                found == null ? source : found, newPercent, imported, skipped, errorCount, warningCount, preview);
    }
}
