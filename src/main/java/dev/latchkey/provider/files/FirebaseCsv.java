package dev.latchkey.provider.files;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The CSV of firebase auth:export, which has no header, and quotes less than it should. */
final class FirebaseCsv {
    /** The names that its JSON has, and those of each provider's four columns. */
    static final List<String> HEADER = Stream.of(
                    Stream.of("localId", "email", "emailVerified", "passwordHash", "salt", "displayName", "photoUrl"),
                    providers("google.com", "facebook.com", "twitter.com", "github.com"),
                    Stream.of("createdAt", "lastSignedInAt", "phoneNumber", "disabled", "customAttributes"),
                    providers(
                            "apple.com",
                            "microsoft.com",
                            "gc.apple.com",
                            "playgames.google.com",
                            "linkedin.com",
                            "yahoo.com"))
            .flatMap(names -> names)
            .toList();

    private static final Pattern CLAIMS_START = Pattern.compile(",\\{\"[^\"]");

    private FirebaseCsv() {}

    static boolean startsRow(List<String> cells) {
        return cells.size() >= 5
                && !cells.get(0).isEmpty()
                && cells.get(1).matches("|.+@.+")
                && cells.get(2).matches(cells.get(1).isEmpty() ? "(?i)true|false" : "(?i)true|false|");
    }

    static boolean isRow(List<String> cells) {
        return cells.size() >= 25 && startsRow(cells) && cells.get(23).matches("[0-9.,E+]*");
    }

    /** The tool writes a line break in a name as it is (firebase-tools issue 3881). */
    static boolean endsInAName(List<String> cells) {
        return startsRow(cells)
                && cells.size() <= HEADER.size()
                && HEADER.get(cells.size() - 1).matches("displayName|provider .* name");
    }

    /** Older tools leave the custom claims, which come last, unquoted. */
    static String withQuotedClaims(String line) {
        Matcher start = CLAIMS_START.matcher(line);
        int end = line.lastIndexOf('}') + 1;
        if (!start.find() || end <= start.start() || !line.substring(end).matches(",*+")) {
            return line;
        }
        return line.substring(0, start.start()) + ",\""
                + line.substring(start.start() + 1, end).replace("\"", "\"\"") + '"';
    }

    private static Stream<String> providers(String... names) {
        return Arrays.stream(names)
                .flatMap(
                        name -> Stream.of("id", "email", "name", "photo").map(part -> "provider " + name + " " + part));
    }
}
