package dev.latchkey.provider.files;

import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.transfer.ImportOptions;
import dev.latchkey.model.transfer.UnusableFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Opens a file of users as rows, whatever its format. */
public final class UserFiles {
    private UserFiles() {}

    /** The content is read from its start more than once. Throws {@link UnusableFile}, as the rows may later. */
    public static Rows open(Supplier<InputStream> content, ImportOptions options, Consumer<String> warn)
            throws IOException {
        TextFile file = new TextFile(content, options.encoding(), warn);
        Lines lines = new Lines(file.open());
        List<Lines.Line> start = lines.peek(3);
        String first = start.isEmpty() ? "" : TypedText.trim(start.get(0).text());
        if (!first.startsWith("{") && !first.matches("(?s)\\[\\s*([\\[{\\]].*)?")) {
            return CsvRows.open(lines, warn);
        }
        if (JsonLines.fits(start)) {
            return new JsonLines(lines);
        }
        return new JsonDocument(
                file.open(), first.startsWith("[") ? realmIn(file, options, warn)::equals : realm -> true, warn);
    }

    /** An array may hold all of Keycloak's realms, whose users must not be mixed. */
    private static String realmIn(TextFile file, ImportOptions options, Consumer<String> warn) throws IOException {
        JsonDocument survey = new JsonDocument(file.open(), realm -> false, ignored -> {});
        if (survey.next() != null) {
            return "";
        }
        List<String> realms = List.copyOf(survey.realms());
        Name chosen = options.realm();
        List<String> candidates = realms.stream()
                .filter(realm ->
                        chosen != null ? realm.equals(chosen.value()) : realms.size() == 1 || !realm.equals("master"))
                .toList();
        if (candidates.size() != 1 && !realms.isEmpty()) {
            throw new UnusableFile("The file has users in the realms " + String.join(", ", realms)
                    + ". Choose one with the option realm.");
        }
        if (realms.size() > 1) {
            warn.accept("Only the realm " + candidates.get(0) + " was imported, of " + String.join(", ", realms) + ".");
        }
        return candidates.isEmpty() ? "" : candidates.get(0);
    }
}
