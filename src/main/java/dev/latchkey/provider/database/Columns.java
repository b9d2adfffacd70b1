package dev.latchkey.provider.database;

import dev.latchkey.model.json.Json;
import dev.latchkey.model.text.WireName;
import io.vertx.sqlclient.Row;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One row from some column on, read into value types. */
record Columns(Row row, int first) {
    /** For a row that joins tables whose columns have the same names. */
    Columns after(String marker) {
        return new Columns(row, indexOf(marker) + 1);
    }

    String text(String column) {
        return row.getString(indexOf(column));
    }

    <T> T value(String column, Function<String, T> type) {
        return type.apply(text(column));
    }

    <T> @Nullable T optional(String column, Function<String, T> type) {
        return row.getValue(indexOf(column)) == null ? null : value(column, type);
    }

    <T> List<T> list(String column, Function<String, T> type) {
        return Arrays.stream(row.getArrayOfStrings(indexOf(column))).map(type).toList();
    }

    <E extends Enum<E> & WireName> E constant(String column, Class<E> type) {
        return WireName.parse(type, text(column));
    }

    boolean isNull(String column) {
        return row.getValue(indexOf(column)) == null;
    }

    boolean flag(String column) {
        return row.getBoolean(indexOf(column));
    }

    int integer(String column) {
        return row.getInteger(indexOf(column));
    }

    long number(String column) {
        return row.getLong(indexOf(column));
    }

    Instant time(String column) {
        return row.getOffsetDateTime(indexOf(column)).toInstant();
    }

    @Nullable Instant optionalTime(String column) {
        return isNull(column) ? null : time(column);
    }

    String json(String column) {
        return row.getValue(indexOf(column)).toString();
    }

    <T> T document(String column, Class<T> type) {
        return Json.read(json(column), type);
    }

    <T> @Nullable T optionalDocument(String column, Class<T> type) {
        return isNull(column) ? null : document(column, type);
    }

    private int indexOf(String column) {
        for (int at = first; at < row.size(); at++) {
            if (row.getColumnName(at).equals(column)) {
                return at;
            }
        }
        throw new IllegalArgumentException("no column " + column);
    }
}
