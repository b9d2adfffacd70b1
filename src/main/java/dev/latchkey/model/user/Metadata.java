package dev.latchkey.model.user;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.text.InvalidValue;

/** A JSON object that belongs to the tenant, held as its text. */
public record Metadata(@JsonValue @JsonRawValue String json) {
    public static final Metadata EMPTY = new Metadata("{}");
    public static final int MAX_BYTES = 16 * 1024;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static Metadata of(JsonNode node) {
        if (!node.isObject()) {
            throw new InvalidValue("must be a JSON object");
        }
        String json = node.toString();
        if (json.getBytes(UTF_8).length > MAX_BYTES) {
            throw new InvalidValue("must be at most 16 KiB of JSON");
        }
        return new Metadata(json);
    }
}
