package dev.latchkey.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Compares schemas by what they allow, whatever they are named. A request may allow more than before, and a reply less. */
final class SchemaBreaks {
    enum Direction {
        REQUEST,
        REPLY
    }

    private static final String ANY = "any";
    private static final List<String> LOWER_BOUNDS =
            List.of("minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties");
    private static final List<String> UPPER_BOUNDS =
            List.of("maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties");

    /** Whether one value of these is looser than another is not worked out, so any change counts. */
    private static final List<String> RULES = List.of("format", "pattern", "const", "multipleOf", "uniqueItems", "not");

    private final JsonNode released;
    private final JsonNode today;
    private final Direction direction;
    private final List<String> breaks;

    /** Those that are being compared, so that a schema may hold itself. */
    private final Set<JsonNode> open = Collections.newSetFromMap(new IdentityHashMap<>());

    SchemaBreaks(JsonNode released, JsonNode today, Direction direction, List<String> breaks) {
        this.released = released;
        this.today = today;
        this.direction = direction;
        this.breaks = breaks;
    }

    void compare(String at, JsonNode before, JsonNode after) {
        if (!open.add(before)) {
            return;
        }
        Map<String, ObjectNode> old = byType(before, released);
        Map<String, ObjectNode> now = byType(after, today);
        Map<String, ObjectNode> sent = direction == Direction.REQUEST ? old : now;
        Map<String, ObjectNode> taken = direction == Direction.REQUEST ? now : old;
        for (String type : sent.keySet()) {
            if (taken.containsKey(type)) {
                compareOneType(at, old.get(type), now.get(type));
            } else if (!taken.containsKey(ANY) && !(type.equals("integer") && taken.containsKey("number"))) {
                breaks.add(at + (direction == Direction.REQUEST ? " no longer takes " : " may now be ") + type);
            }
        }
        open.remove(before);
    }

    private void compareOneType(String at, JsonNode before, JsonNode after) {
        compareEnum(at, before.path("enum"), after.path("enum"));
        if (direction == Direction.REQUEST) {
            compareLimits(at, before, after);
        } else if (before.has("format") && !before.get("format").equals(after.get("format"))) {
            breaks.add(at + " has another format");
        }
        compareFields(at, before, after);
        for (String part : List.of("items", "additionalProperties")) {
            if (before.path(part).isObject()
                    || (direction == Direction.REQUEST && after.path(part).isObject())) {
                compare(at + "[]", before.path(part), after.path(part));
            }
        }
    }

    /** A reply may gain values, such as types of events. */
    private void compareEnum(String at, JsonNode before, JsonNode after) {
        if (after.isMissingNode()) {
            return;
        }
        if (before.isMissingNode() && direction == Direction.REQUEST) {
            breaks.add(at + " now takes only " + after);
        }
        before.valueStream()
                .filter(value -> after.valueStream().noneMatch(value::equals))
                .forEach(value -> breaks.add(at + " value " + value.asText() + " is gone"));
    }

    private void compareLimits(String at, JsonNode before, JsonNode after) {
        Stream.of(
                        LOWER_BOUNDS.stream().filter(bound -> isTighter(before.path(bound), after.path(bound), 1)),
                        UPPER_BOUNDS.stream().filter(bound -> isTighter(before.path(bound), after.path(bound), -1)),
                        RULES.stream()
                                .filter(rule ->
                                        after.has(rule) && !after.get(rule).equals(before.get(rule))))
                .flatMap(Function.identity())
                .forEach(limit -> breaks.add(at + " has a stricter " + limit));
        if (before.has("default") && !before.get("default").equals(after.get("default"))) {
            breaks.add(at + " has another default");
        }
        if (before.path("additionalProperties").asBoolean(true)
                && !after.path("additionalProperties").asBoolean(true)) {
            breaks.add(at + " no longer takes other fields");
        }
    }

    private static boolean isTighter(JsonNode before, JsonNode after, int sign) {
        return after.isNumber()
                && (!before.isNumber() || after.decimalValue().compareTo(before.decimalValue()) == sign);
    }

    private void compareFields(String at, JsonNode before, JsonNode after) {
        before.path("properties").forEachEntry((name, schema) -> {
            if (after.path("properties").has(name)) {
                compare(at + " ." + name, schema, after.get("properties").get(name));
            } else {
                breaks.add(at + " ." + name + " is gone");
            }
        });
        JsonNode needed = (direction == Direction.REQUEST ? after : before).path("required");
        JsonNode given = (direction == Direction.REQUEST ? before : after).path("required");
        needed.valueStream()
                .filter(name -> given.valueStream().noneMatch(name::equals))
                .forEach(name -> breaks.add(at + " ." + name.asText()
                        + (direction == Direction.REQUEST ? " is now required" : " is no longer always there")));
    }

    /** One plain schema for each JSON type that is allowed. */
    private static Map<String, ObjectNode> byType(JsonNode schema, JsonNode document) {
        Map<String, ObjectNode> types = new LinkedHashMap<>();
        ObjectNode whole = flatten(schema, document);
        List<JsonNode> choices = Stream.of("oneOf", "anyOf")
                .flatMap(keyword -> whole.path(keyword).valueStream())
                .toList();
        whole.remove(List.of("oneOf", "anyOf"));
        for (JsonNode choice : choices) {
            byType(choice, document).forEach((type, plain) -> {
                if (types.put(type, merge(plain, whole)) != null) {
                    throw new UnsupportedOperationException("cannot compare two choices of one type: " + schema);
                }
            });
        }
        if (choices.isEmpty()) {
            JsonNode type = whole.path("type");
            (type.isArray() ? type.valueStream() : Stream.of(type)).forEach(one -> types.put(one.asText(ANY), whole));
        }
        return types;
    }

    /** With $ref and allOf worked in. */
    private static ObjectNode flatten(JsonNode schema, JsonNode document) {
        ObjectNode whole = JsonNodeFactory.instance.objectNode();
        if (schema.has("$ref")) {
            merge(whole, flatten(document.requiredAt(schema.get("$ref").asText().substring(1)), document));
        }
        schema.path("allOf").forEach(part -> merge(whole, flatten(part, document)));
        return merge(whole, schema).without(List.of("$ref", "allOf"));
    }

    private static ObjectNode merge(ObjectNode whole, JsonNode part) {
        part.forEachEntry((keyword, value) -> {
            switch (keyword) {
                case "properties" -> whole.withObjectProperty(keyword).setAll((ObjectNode) value);
                case "required" -> whole.withArrayProperty(keyword).addAll((ArrayNode) value);
                default -> whole.set(keyword, value);
            }
        });
        return whole;
    }
}
