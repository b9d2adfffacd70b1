package dev.latchkey.provider.files;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import org.jspecify.annotations.Nullable;

/**
 * One row of a file: its fields, or why they cannot be read.
 *
 * @param length that of its text
 * @param warning what was odd about a row that could be read all the same
 */
public record RawRow(
        long number,
        ObjectNode fields,
        @Nullable String fault,
        int length,
        @Nullable String warning,
        Part part) {
    /** How a row stands to the others of its file. */
    public enum Part {
        ALONE,
        /** Of the table of users, in a file whose other tables add to them. */
        USER,
        /** It only adds to an earlier row, and counts as neither imported nor skipped. */
        ADDITION
    }

    public RawRow(long number, ObjectNode fields, @Nullable String fault, int length) {
        this(number, fields, fault, length, null, Part.ALONE);
    }

    static RawRow broken(long number, String fault) {
        return new RawRow(number, Json.MAPPER.createObjectNode(), fault, 0);
    }

    /** For a line that was read as part of the row above. An import's stored position counts it as a row. */
    static RawRow continuation(long number) {
        return new RawRow(number, Json.MAPPER.createObjectNode(), null, 0).as(Part.ADDITION);
    }

    RawRow warned(String sentence) {
        return new RawRow(number, fields, fault, length, warning == null ? sentence : warning + " " + sentence, part);
    }

    RawRow refused(String cause) {
        return new RawRow(number, fields, cause, length, warning, part);
    }

    RawRow as(Part other) {
        return new RawRow(number, fields, fault, length, warning, other);
    }
}
