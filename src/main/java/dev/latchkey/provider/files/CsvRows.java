package dev.latchkey.provider.files;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hands the parser one row at a time, so that a stray quote spoils that row and not all that follow. */
final class CsvRows implements Rows {
    private static final int MAX_LINES_IN_A_ROW = 200;
    private static final Set<String> NULLS = Set.of("null", "NULL", "\\N");

    private final Lines lines;
    private final CsvHeader header;
    private final List<String> names;
    private final CsvCells parser;
    private final CsvCells exactParser;
    private final boolean plainPasswords;
    private final Deque<RawRow> waiting = new ArrayDeque<>();

    /** The text of a row, its values, and the lines after its first. */
    private record Split(String text, List<String> cells, List<Lines.Line> more) {}

    private CsvRows(Lines lines, CsvHeader header, boolean plainPasswords) {
        this.lines = lines;
        this.header = header;
        this.names = header.names();
        this.parser = new CsvCells(header.delimiter(), true);
        this.exactParser = new CsvCells(header.delimiter(), false);
        this.plainPasswords = plainPasswords;
    }

    static CsvRows open(Lines lines, boolean plainPasswords, Consumer<String> warn) throws IOException {
        return new CsvRows(lines, CsvHeader.find(lines, warn), plainPasswords);
    }

    @Override
    public @Nullable RawRow next() throws IOException {
        if (!waiting.isEmpty()) {
            return waiting.pop();
        }
        for (Lines.Line line = lines.next(); line != null; line = lines.next()) {
            if (line.isTooLong()) {
                return RawRow.broken(line.number(), "The row is longer than 256 KiB.");
            }
            Split split = split(line);
            if (split == null) {
                return RawRow.broken(
                        line.number(), "The row has a quote that is not closed, or text after a closing quote.");
            }
            if (!split.cells().stream().allMatch(String::isBlank)
                    && !split.cells().equals(names)) {
                return header.isFirebase() ? ofFirebase(line.number(), split) : measured(line.number(), split);
            }
        }
        return null;
    }

    private RawRow ofFirebase(long number, Split split) throws IOException {
        int needed = Math.min(header.usualWidth(), names.indexOf("disabled") + 1);
        if (split.cells().size() < needed || hasSurplus(split.cells()) || isShifted(split.cells())) {
            lines.putBack(split.more());
            return RawRow.broken(
                    number, "The row does not have the columns of Firebase's CSV. Export as JSON instead.");
        }
        split.more().stream()
                .filter(line -> !line.text().isBlank())
                .forEach(line -> waiting.add(RawRow.continuation(line.number())));
        return row(number, split);
    }

    /** The ban then stands where the claims or later values should. */
    private boolean isShifted(List<String> cells) {
        int claims = names.indexOf("customAttributes");
        return !cells.get(names.indexOf("createdAt")).matches("[0-9.,E+]*")
                || (cells.size() > claims && !cells.get(claims).matches("(?s)|\\{.*"))
                || (cells.size() > header.usualWidth()
                        && cells.stream().skip(claims + 1L).anyMatch("true"::equalsIgnoreCase));
    }

    /** A row with too few or too many values may have any of them in the wrong column. */
    private RawRow measured(long number, Split split) throws IOException {
        int width = split.cells().size();
        List<String> missing =
                names.stream().skip(width).filter(name -> !name.isBlank()).toList();
        if (!missing.isEmpty()) {
            String cause = "The row ends before " + String.join(", ", missing) + ".";
            if (isContinued(width)) {
                return RawRow.broken(
                        number,
                        cause + " Its rest seems to be on the next line. Quote the value that holds the line break.");
            }
            return missing.stream().anyMatch(FieldNames::restricts)
                    ? row(number, split)
                            .refused(
                                    cause
                                            + " That could lift a ban or a second factor, so give every column a value, if only an empty one.")
                    : row(number, split).warned(cause + " It was read as if the rest were empty.");
        }
        if (width <= names.size() || (width == header.usualWidth() && !hasSurplus(split.cells()))) {
            return row(number, split);
        }
        String cause =
                "The row has more values than the header has columns. Quote those that hold a " + header.delimiter();
        return hasSurplus(split.cells()) || names.stream().anyMatch(FieldNames::restricts)
                ? RawRow.broken(number, cause)
                : row(number, split).warned(cause);
    }

    private boolean hasSurplus(List<String> cells) {
        return cells.stream().skip(names.size()).anyMatch(cell -> !cell.isBlank());
    }

    /** Whether the next line is no row of its own, and has just the values that this one lacks. */
    private boolean isContinued(int width) throws IOException {
        for (Lines.Line next : lines.peek(1)) {
            List<String> cells = parser.parse(next.text()).cells();
            if (width + cells.size() - 1 == names.size() && !next.text().contains("@")) {
                return true;
            }
        }
        return false;
    }

    private RawRow row(long number, Split split) throws IOException {
        ObjectNode fields = Json.MAPPER.createObjectNode();
        for (int i = 0; i < names.size(); i++) {
            String cell = i < split.cells().size() ? split.cells().get(i) : "";
            fields.put(names.get(i).isBlank() ? "column " + (i + 1) : names.get(i), NULLS.contains(cell) ? null : cell);
        }
        RawRow row = new RawRow(number, fields, null, split.text().length() + 16 * names.size());
        for (int i = 0;
                plainPasswords && i < Math.min(names.size(), split.cells().size());
                i++) {
            row = FieldNames.PASSWORD.contains(FieldNames.plain(names.get(i))) ? withPassword(row, split, i) : row;
        }
        return row;
    }

    /** Spaces count in a password, and null may be one. */
    private RawRow withPassword(RawRow row, Split split, int column) throws IOException {
        String trimmed = split.cells().get(column);
        List<String> exact = exactParser.parse(split.text()).cells();
        String typed = exact.size() == split.cells().size()
                        && exact.get(column).strip().equals(trimmed)
                ? exact.get(column)
                : trimmed;
        if (header.padded() && !typed.equals(trimmed)) {
            return row.warned(
                    "The header has spaces between its columns, so those around the password were taken for the same. Quote a password that has its own.");
        }
        if (NULLS.contains(typed) && Collections.frequency(split.cells(), typed) > 1) {
            return row.warned("The password is what this row writes for no value, so the user has none.");
        }
        row.fields().put(names.get(column), typed.isEmpty() ? null : typed);
        return NULLS.contains(typed)
                ? row.warned(
                        "The password was taken as typed, but looks like a word for no value. If it is one, remove that password.")
                : row;
    }

    /** A value may run over several lines. If those make no sound row, they are read again as rows of their own. */
    private @Nullable Split split(Lines.Line first) throws IOException {
        String text = first.text();
        CsvCells.Parsed parsed = parse(text);
        List<Lines.Line> more = new ArrayList<>();
        while (more.size() < MAX_LINES_IN_A_ROW
                && text.length() <= Lines.MAX_LENGTH
                && (parsed.isOpen() || isInABareName(parsed))) {
            Lines.Line next = lines.next();
            if (next == null) {
                break;
            }
            more.add(next);
            text += (parsed.isOpen() ? "\n" : " ") + next.text();
            parsed = !parsed.isOpen() || next.text().contains("\"") ? parse(text) : parsed;
        }
        if (parsed.isSound()
                && (more.isEmpty() || header.isFirebase() || parsed.cells().size() == names.size())) {
            return new Split(text, parsed.cells(), more);
        }
        lines.putBack(more);
        return null;
    }

    private boolean isInABareName(CsvCells.Parsed parsed) throws IOException {
        if (!header.isFirebase() || !FirebaseCsv.endsInAName(parsed.cells())) {
            return false;
        }
        List<Lines.Line> next = lines.peek(1);
        return !next.isEmpty()
                && !FirebaseCsv.startsRow(parse(next.get(0).text()).cells());
    }

    private CsvCells.Parsed parse(String text) throws IOException {
        return parser.parse(header.isFirebase() ? FirebaseCsv.withQuotedClaims(text) : text);
    }
}
