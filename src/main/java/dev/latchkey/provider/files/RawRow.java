package dev.latchkey.provider.files;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import org.jspecify.annotations.Nullable;

/** One row of a file: its fields, or why they cannot be read. Its length is that of its text. */
public record RawRow(
        long number, ObjectNode fields, @Nullable String fault, int length) {
    static RawRow broken(long number, String fault) {
        return new RawRow(number, Json.MAPPER.createObjectNode(), fault, 0);
    }
}
