package dev.latchkey.provider.files;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.QuoteMode;

/** Writes CSV in which no value is taken for a formula when a spreadsheet opens it. */
public final class SafeCsv {
    private static final Pattern FORMULA = Pattern.compile("[\\s\\p{Z}]*[=+\\-@＝＋－＠]|[\\t\\r\\n]");

    private final CSVPrinter printer;

    /** The byte-order mark is what makes Excel read UTF-8. */
    public SafeCsv(Writer out) throws IOException {
        out.write('\uFEFF');
        printer = new CSVPrinter(
                out, CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.ALL).get());
    }

    public void write(List<String> cells) throws IOException {
        printer.printRecord(cells.stream().map(cell -> FORMULA.matcher(cell).lookingAt() ? "'" + cell : cell));
    }
}
