package dev.latchkey.provider.files;

import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.transfer.ImportOptions;
import dev.latchkey.model.transfer.Realm;
import dev.latchkey.model.transfer.UnusableFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Opens a file of users as rows, whatever its format. */
public final class UserFiles {
    private static final Set<String> REALM_FIELDS = Set.of("roles", "groups", "defaultRoles");

    private UserFiles() {}

    /** The realm is there for a file of Keycloak's. */
    public record Opened(Rows rows, @Nullable Realm realm) {}

    /** The content is read from its start more than once. Throws {@link UnusableFile}, as the rows may later. */
    public static Opened open(Supplier<InputStream> content, ImportOptions options, Consumer<String> warn)
            throws IOException {
        TextFile file = new TextFile(content, options.encoding(), warn);
        Lines lines = new Lines(file.open());
        List<Lines.Line> start = lines.peek(3);
        String first = start.isEmpty() ? "" : TypedText.trim(start.get(0).text());
        if (!first.startsWith("{") && !first.matches("(?s)\\[\\s*([\\[{\\]].*)?")) {
            return new Opened(
                    SqlDialects.isSql(file.head())
                            ? SqlDump.open(file, options.table(), warn)
                            : CsvRows.open(lines, options.plainPasswords(), warn),
                    null);
        }
        if (JsonLines.fits(start)) {
            return new Opened(new JsonLines(lines), null);
        }
        JsonSurvey survey = JsonSurvey.of(file.open());
        return survey.realms().isEmpty()
                ? new Opened(rowsOf(file, survey, options, warn), null)
                : realmOf(file, survey, options, warn);
    }

    private static Rows rowsOf(TextFile file, JsonSurvey survey, ImportOptions options, Consumer<String> warn)
            throws IOException {
        if (!survey.models().isEmpty()) {
            return new TableRows(Table.choose(survey.models(), options.table(), warn), model -> ofModel(file, model));
        }
        if (survey.isFlat()) {
            return new JsonDocument(file.open(), Set.of(JsonSurvey.TOP));
        }
        Map<String, Table> tables = new LinkedHashMap<>();
        survey.lists().stream()
                .map(JsonSurvey.Found::table)
                .filter(table -> !table.name().isEmpty())
                .forEach(
                        table -> tables.merge(table.name(), table, (known, again) -> known.hasUsers() ? known : again));
        return new TableRows(
                Table.choose(tables.values(), options.table(), warn),
                name -> new JsonDocument(
                        file.open(),
                        offsets(survey, found -> found.table().name().equals(name))));
    }

    private static Rows ofModel(TextFile file, String model) throws IOException {
        Rows all = new JsonDocument(file.open(), Set.of(JsonSurvey.TOP));
        return () -> {
            RawRow row = all.next();
            while (row != null && !row.fields().path("model").asText(model).equals(model)) {
                row = all.next();
            }
            return row;
        };
    }

    private static Opened realmOf(TextFile file, JsonSurvey survey, ImportOptions options, Consumer<String> warn)
            throws IOException {
        String name = chooseRealm(survey, options.realm(), warn);
        Function<String, Set<Long>> listed = list -> offsets(
                survey,
                found -> name.equals(found.owner()) && found.table().name().equals(list));
        if (!listed.apply("federatedUsers").isEmpty()) {
            warn.accept("The realm's federatedUsers live in another directory, and were not imported.");
        }
        Set<Long> objects = survey.realms().keySet().stream()
                .filter(offset -> name.equals(survey.realms().get(offset)))
                .collect(Collectors.toSet());
        return new Opened(
                new JsonDocument(file.open(), listed.apply("users")),
                Realm.of(name, JsonDocument.fieldsOf(file.open(), objects, REALM_FIELDS)));
    }

    /** A file may hold all of Keycloak's realms, whose users must not be mixed. */
    private static String chooseRealm(JsonSurvey survey, @Nullable Name wanted, Consumer<String> warn) {
        List<String> all = survey.realms().values().stream().distinct().toList();
        List<String> withUsers = all.stream()
                .filter(realm -> survey.lists().stream().anyMatch(found -> realm.equals(found.owner())))
                .toList();
        List<String> realms = withUsers.isEmpty() ? all : withUsers;
        List<String> candidates = wanted == null || all.size() == 1
                ? realms.stream()
                        .filter(realm -> realms.size() == 1 || !realm.equals("master"))
                        .toList()
                : all.stream().filter(wanted.value()::equals).toList();
        if (candidates.size() != 1) {
            throw new UnusableFile("The file has users in the realms " + String.join(", ", realms)
                    + ". Choose one with the option realm.");
        }
        if (all.size() > 1) {
            warn.accept("Only the realm " + candidates.get(0) + " was imported, of " + String.join(", ", all) + ".");
        }
        return candidates.get(0);
    }

    private static Set<Long> offsets(JsonSurvey survey, Predicate<JsonSurvey.Found> wanted) {
        return survey.lists().stream()
                .filter(wanted)
                .map(JsonSurvey.Found::offset)
                .collect(Collectors.toSet());
    }
}
