package dev.latchkey.provider.files;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Splits one row at a time. A parser is costly to make, so one serves until a row breaks it. */
final class CsvCells {
    private final CSVFormat format;
    private Reader pending = Reader.nullReader();
    private @Nullable Iterator<CSVRecord> records;

    /** It is open if it ends inside quotes. */
    record Parsed(List<String> cells, boolean isSound, boolean isOpen) {}

    /** Spaces around a value are either padding or a part of it. */
    CsvCells(char delimiter, boolean padded) {
        this.format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(padded)
                .get();
    }

    Parsed parse(String row) throws IOException {
        pending = new StringReader(row + "\n");
        if (records == null) {
            records = CSVParser.parse(new Feed(), format).iterator();
        }
        try {
            return new Parsed(records.next().toList(), true, false);
        } catch (UncheckedIOException malformed) {
            records = null;
            return new Parsed(
                    List.of(), false, String.valueOf(malformed.getMessage()).contains("EOF"));
        }
    }

    private final class Feed extends Reader {
        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            return pending.read(buffer, offset, length);
        }

        @Override
        public void close() throws IOException {
            pending.close();
        }
    }
}
