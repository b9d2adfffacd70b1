package dev.latchkey.model.oauth;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.text.InvalidValue;

/** A client's public keys (RFC 7517 section 5), held as their text. */
public record KeySet(@JsonValue @JsonRawValue String json) {
    private static final int MAX_KEYS = 20;
    private static final int MAX_LENGTH = 32 * 1024;

    /** Stored sets are checked too, and the parser could never read a longer number back. */
    private static final int MAX_ZEROS = 1000;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static KeySet of(JsonNode node) {
        JsonNode keys = node.path("keys");
        String json = node.toString();
        if (!keys.isArray()
                || keys.isEmpty()
                || keys.size() > MAX_KEYS
                || json.length() > MAX_LENGTH
                || zerosIn(node) > MAX_ZEROS
                || json.contains("\\u0000")) {
            throw new InvalidValue("must be a JWK Set, {\"keys\": [...]}, of 1 to " + MAX_KEYS + " keys");
        }
        if (keys.valueStream().anyMatch(key -> key.has("d") || key.has("k") || key.has("p"))) {
            throw new InvalidValue("must hold public keys alone, and this has a private one");
        }
        return new KeySet(json);
    }

    /** PostgreSQL writes a number such as 1e100000 out in full. */
    private static long zerosIn(JsonNode node) {
        return node.isFloatingPointNumber()
                ? Math.abs((long) node.decimalValue().scale())
                : node.valueStream().mapToLong(KeySet::zerosIn).sum();
    }
}
