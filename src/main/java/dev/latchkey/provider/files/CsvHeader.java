package dev.latchkey.provider.files;

import dev.latchkey.model.transfer.UnusableFile;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The columns of a CSV file, and what its first rows show of how it was written.
 *
 * @param usualWidth how many values its rows have, which is more than it has columns if they end in a delimiter
 * @param padded whether it has spaces around its delimiters
 */
record CsvHeader(List<String> names, char delimiter, int usualWidth, boolean padded) {
    private static final int LINES_BEFORE_A_HEADER = 20;

    /** Leaves the lines at the first row. */
    static CsvHeader find(Lines lines, Consumer<String> warn) throws IOException {
        List<Lines.Line> start = lines.peek(LINES_BEFORE_A_HEADER);
        for (Lines.Line line : start) {
            List<Lines.Line> below = start.subList(start.indexOf(line) + 1, start.size());
            for (char delimiter : ",;\t|".toCharArray()) {
                CsvCells parser = new CsvCells(delimiter, true);
                List<String> cells =
                        parser.parse(FirebaseCsv.withQuotedClaims(line.text())).cells();
                if (isHeader(cells) && !isTitle(below)) {
                    skipThrough(lines, line, warn);
                    boolean padded = line.text().contains(delimiter + " ");
                    return new CsvHeader(checked(cells), delimiter, usualWidth(below, parser, cells.size()), padded);
                }
                if (FirebaseCsv.isRow(cells)
                        || FirebaseCsv.isRow(
                                parser.parse(unbroken(line, below, cells)).cells())) {
                    int width = usualWidth(start, parser, cells.size());
                    return new CsvHeader(
                            FirebaseCsv.HEADER,
                            delimiter,
                            FirebaseCsv.isRow(cells) ? width : FirebaseCsv.HEADER.size(),
                            false);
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

    boolean isFirebase() {
        return names.equals(FirebaseCsv.HEADER);
    }

    /** A line that may be the start of one of Firebase's rows, with the lines that could be its rest. */
    private static String unbroken(Lines.Line line, List<Lines.Line> below, List<String> cells) {
        String text = line.text();
        if (cells.isEmpty() || FirebaseCsv.endsInAName(cells)) {
            for (int i = 0; i < below.size() && text.split(",", -1).length < 27; i++) {
                text += " " + below.get(i).text();
            }
        }
        return FirebaseCsv.withQuotedClaims(text);
    }

    /** What most of these rows have, if at least two do. */
    private static int usualWidth(List<Lines.Line> rows, CsvCells parser, int otherwise) throws IOException {
        Map<Integer, Integer> counts = new HashMap<>();
        for (Lines.Line row : rows) {
            int width = parser.parse(row.text()).cells().size();
            if (width >= otherwise && counts.merge(width, 1, Integer::sum) > Math.max(1, rows.size() / 2)) {
                return width;
            }
        }
        return otherwise;
    }

    private static boolean isHeader(List<String> cells) {
        Set<String> names = FieldNames.plain(cells);
        return cells.stream().noneMatch(cell -> cell.contains("@"))
                && (FieldNames.hasEmail(names) || FieldNames.isAddition(names));
    }

    /** A title may have the word email in it too, and is then followed by the real header. */
    private static boolean isTitle(List<Lines.Line> below) {
        return !below.isEmpty() && isHeader(List.of(below.get(0).text().split("[,;\t|]", -1)));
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

    private static void skipThrough(Lines lines, Lines.Line header, Consumer<String> warn) throws IOException {
        for (Lines.Line line = lines.next(); line != null && line.number() < header.number(); line = lines.next()) {
            if (line.text().contains("@")) {
                warn.accept("Line " + line.number() + " is above the header, and was not imported.");
            }
        }
    }
}
