package dev.latchkey.provider.files;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.transfer.UnusableFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Hands the parser one row at a time, so that a stray quote spoils that row and not all that follow. */
final class CsvRows implements Rows {
    private static final int LINES_BEFORE_A_HEADER = 20;
    private static final int MAX_LINES_IN_A_ROW = 200;
    private static final Set<String> NULLS = Set.of("", "null", "NULL", "\\N");
    /** Firebase's CSV has no header. These are the names that its JSON has, and those of each provider's four columns. */
    private static final List<String> FIREBASE = Stream.of(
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
    /** Older Firebase tools leave the custom claims unquoted. */
    private static final Pattern BARE_CLAIMS = Pattern.compile(",(\\{\"[^\"].*}),*$");

    private final Lines lines;
    private final CsvCells parser;
    private final List<String> header;

    private CsvRows(Lines lines, CsvCells parser, List<String> header) {
        this.lines = lines;
        this.parser = parser;
        this.header = header;
    }

    static CsvRows open(Lines lines, Consumer<String> warn) throws IOException {
        List<Lines.Line> start = lines.peek(LINES_BEFORE_A_HEADER);
        for (Lines.Line line : start) {
            for (char delimiter : ",;\t|".toCharArray()) {
                CsvCells parser = new CsvCells(delimiter);
                List<String> cells = parser.parse(withQuotedClaims(line.text())).cells();
                if (isHeader(cells) && !isTitle(line, start)) {
                    start.stream()
                            .filter(above -> above.number() < line.number()
                                    && above.text().contains("@"))
                            .forEach(above -> warn.accept(
                                    "Line " + above.number() + " is above the header, and was not imported."));
                    skipThrough(lines, line);
                    return new CsvRows(lines, parser, checked(cells));
                }
                if (cells.size() >= 25
                        && cells.get(2).matches("(?i)true|false|")
                        && cells.get(1).matches("|.+@.+")
                        && cells.get(23).matches("[0-9.,E+]*")
                        && !cells.get(0).isEmpty()) {
                    return new CsvRows(lines, parser, FIREBASE);
                }
            }
        }
        if (start.stream().anyMatch(line -> line.text().matches("\\s*[\\[{].*"))) {
            throw new UnusableFile(
                    "Line " + start.get(0).number() + " is not JSON, as the lines below it are. Remove it.");
        }
        throw new UnusableFile(
                start.isEmpty()
                        ? "The file is empty."
                        : "None of the first lines is a header with a column for the address. Add a header, and name that column email.");
    }

    @Override
    public @Nullable RawRow next() throws IOException {
        for (Lines.Line line = lines.next(); line != null; line = lines.next()) {
            if (line.isTooLong()) {
                return RawRow.broken(line.number(), "The row is longer than 256 KiB.");
            }
            List<String> cells = cellsFrom(line);
            if (cells == null) {
                return RawRow.broken(
                        line.number(), "The row has a quote that is not closed, or text after a closing quote.");
            }
            if (cells.stream().skip(header.size()).anyMatch(cell -> !cell.isBlank())) {
                return RawRow.broken(
                        line.number(),
                        "The row has more values than the header has columns. Quote those that hold a "
                                + parser.delimiter());
            }
            if (!cells.stream().allMatch(String::isBlank) && !cells.equals(header)) {
                return row(line.number(), cells);
            }
        }
        return null;
    }

    private RawRow row(long number, List<String> cells) {
        ObjectNode fields = Json.MAPPER.createObjectNode();
        int length = 0;
        for (int i = 0; i < header.size(); i++) {
            String cell = i < cells.size() ? cells.get(i) : "";
            fields.put(
                    header.get(i).isBlank() ? "column " + (i + 1) : header.get(i), NULLS.contains(cell) ? null : cell);
            length += cell.length() + 16;
        }
        return new RawRow(number, fields, null, length);
    }

    /** A quoted value may run over several lines. If those make no sound row, they are read again as rows of their own. */
    private @Nullable List<String> cellsFrom(Lines.Line first) throws IOException {
        String text = header.equals(FIREBASE) ? withQuotedClaims(first.text()) : first.text();
        CsvCells.Parsed parsed = parser.parse(text);
        List<Lines.Line> more = new ArrayList<>();
        while (parsed.isOpen() && more.size() < MAX_LINES_IN_A_ROW && text.length() <= Lines.MAX_LENGTH) {
            Lines.Line next = lines.next();
            if (next == null) {
                break;
            }
            more.add(next);
            text += "\n" + next.text();
            parsed = next.text().contains("\"") ? parser.parse(text) : parsed;
        }
        if (parsed.isSound() && (more.isEmpty() || parsed.cells().size() == header.size())) {
            return parsed.cells();
        }
        lines.putBack(more);
        return null;
    }

    private static boolean isHeader(List<String> cells) {
        Set<String> names = cells.stream().map(FieldNames::plain).collect(Collectors.toSet());
        return cells.stream().noneMatch(cell -> cell.contains("@"))
                && (!Collections.disjoint(names, FieldNames.EMAIL)
                        || (names.contains("userid") && (names.contains("provider") || names.contains("factortype"))));
    }

    /** A title may have the word email in it too, and is then followed by the real header. */
    private static boolean isTitle(Lines.Line line, List<Lines.Line> start) {
        return start.stream()
                .skip(start.indexOf(line) + 1L)
                .limit(1)
                .anyMatch(next -> isHeader(List.of(next.text().split("[,;\t|]", -1))));
    }

    private static List<String> checked(List<String> header) {
        Set<String> seen = new HashSet<>();
        for (String name : header) {
            if (!FieldNames.plain(name).isEmpty() && !seen.add(FieldNames.plain(name))) {
                throw new UnusableFile("The header has the column " + name + " twice. Remove or rename one.");
            }
        }
        return header;
    }

    private static void skipThrough(Lines lines, Lines.Line last) throws IOException {
        Lines.Line line = lines.next();
        while (line != null && line.number() < last.number()) {
            line = lines.next();
        }
    }

    private static String withQuotedClaims(String line) {
        return BARE_CLAIMS
                .matcher(line)
                .replaceFirst(claims ->
                        Matcher.quoteReplacement(",\"" + claims.group(1).replace("\"", "\"\"") + "\""));
    }

    private static Stream<String> providers(String... names) {
        return Arrays.stream(names)
                .flatMap(
                        name -> Stream.of("id", "email", "name", "photo").map(part -> "provider " + name + " " + part));
    }
}
