package dev.latchkey.provider.files;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.latchkey.model.json.Json;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.regex.Pattern;

/** Takes a value out of the object in which a database or a library names its type. */
final class TypedValues {
    /** DynamoDB's and Firestore's. */
    private static final Pattern TYPES = Pattern.compile(
            "S|N|B|BOOL|NULL|M|L|SS|NS|BS|(string|integer|double|boolean|timestamp|null|map|array)Value");

    private TypedValues() {}

    /** Whether it is from a database that types every value. */
    static boolean isTyped(JsonNode value) {
        return value.isObject()
                && value.size() == 1
                && TYPES.matcher(value.fieldNames().next()).matches();
    }

    static JsonNode untyped(JsonNode value) {
        if (!isTyped(value)) {
            return value;
        }
        JsonNode content = value.elements().next();
        return switch (value.fieldNames().next()) {
            case "NULL", "nullValue" -> NullNode.getInstance();
            case "N", "integerValue" -> number(content);
            case "L" -> items(content);
            case "arrayValue" -> items(content.path("values"));
            case "M" -> fields(content);
            case "mapValue" -> fields(content.path("fields"));
            default -> content;
        };
    }

    /** MongoDB's extended JSON, the times of Firestore and PHP, and Go's nullable values. An $oid stays, since it helps to tell whose file this is. */
    static JsonNode unextended(JsonNode value) {
        JsonNode seconds = secondsOf(value);
        if (!seconds.isMissingNode()) {
            return time(seconds.asLong() * 1000);
        }
        if (value.size() == 3 && value.has("date") && value.has("timezone_type")) {
            return phpTime(value);
        }
        if (value.size() == 2 && value.path("Valid").isBoolean()) {
            return value.path("Valid").asBoolean()
                    ? value.<ObjectNode>deepCopy()
                            .<ObjectNode>without("Valid")
                            .elements()
                            .next()
                    : NullNode.getInstance();
        }
        if (!value.isObject() || value.size() != 1) {
            return value;
        }
        JsonNode content = value.elements().next();
        return switch (value.fieldNames().next()) {
            case "$date" ->
                content.isTextual() ? content : time(unextended(content).asLong());
            case "$numberLong", "$numberInt", "$numberDouble", "$numberDecimal" -> number(content);
            case "$uuid" -> content;
            default -> value;
        };
    }

    private static JsonNode items(JsonNode typed) {
        return Json.MAPPER
                .createArrayNode()
                .addAll(typed.valueStream().map(TypedValues::untyped).toList());
    }

    private static JsonNode fields(JsonNode typed) {
        ObjectNode fields = Json.MAPPER.createObjectNode();
        typed.forEachEntry((name, value) -> fields.set(name, untyped(value)));
        return fields;
    }

    private static JsonNode time(long epochMillis) {
        return TextNode.valueOf(Instant.ofEpochMilli(epochMillis).toString());
    }

    /** Firestore's admin library puts an underscore before the names, and Protocol Buffers say nanos. */
    private static JsonNode secondsOf(JsonNode time) {
        return time.path(time.has("nanoseconds") || time.has("nanos") ? "seconds" : "_seconds");
    }

    private static JsonNode phpTime(JsonNode time) {
        String local = time.path("date").asText();
        try {
            // PHP makes the year -1 of MySQL's zero date.
            return local.startsWith("-")
                    ? NullNode.getInstance()
                    : TextNode.valueOf(LocalDateTime.parse(local.replace(' ', 'T'))
                            .atZone(ZoneId.of(time.path("timezone").asText(), ZoneId.SHORT_IDS))
                            .toInstant()
                            .toString());
        } catch (DateTimeException unknown) {
            return TextNode.valueOf(local + " " + time.path("timezone").asText());
        }
    }

    private static JsonNode number(JsonNode text) {
        return text.asText().matches("-?[0-9]{1,38}(\\.[0-9]{1,38})?")
                ? Json.MAPPER.getNodeFactory().numberNode(new BigDecimal(text.asText()))
                : text;
    }
}
