package dev.latchkey.support;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.latchkey.model.net.Urls;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Makes seeded values for a schema of the OpenAPI document: plausible ones, with a few parts that are not. */
public final class BadInput {
    private static final List<String> HOSTILE_JSON = List.of(
            "null",
            "true",
            "-1",
            "0",
            "1e400",
            "1e-999999999",
            "2147483648",
            "9".repeat(900),
            "0.5",
            "[]",
            "{}",
            "[null]",
            "[[1]]",
            "{\"\":null}",
            "\"\"",
            "\" \"",
            "\"\\u0000\"",
            "\"\\ud800\"",
            "\"a.b.c\"",
            "\"e30.e30.\"",
            "\"+999999999-01-01T00:00:00Z\"",
            "\"" + "é".repeat(20_000) + "\"",
            "[".repeat(30) + "]".repeat(30),
            "{\"a\":".repeat(29) + "1" + "}".repeat(29));
    private static final List<String> HOSTILE_BODIES = List.of(
            "{",
            "[".repeat(60_000),
            "{\"a\":".repeat(10_000),
            "\0\0\0{",
            "{\"a\":1,\"a\":2}",
            "{}{}",
            "7",
            "%",
            "a=%ff%00&a=2",
            "&".repeat(60_000),
            "x".repeat(70_000),
            "{\"a\":\"" + "x".repeat(2_000_000) + "\"}");

    private final Random random;
    private final JsonNode document;
    private final Map<String, String> known;
    private final List<String> texts;

    /** Known values, by the name of their field, get a request past its first checks. */
    public BadInput(long seed, JsonNode document, Map<String, String> known) {
        this.random = new Random(seed);
        this.document = document;
        this.known = known;
        this.texts = Samples.texts(seed, 500).toList();
    }

    public static List<String> bodies() {
        return HOSTILE_BODIES;
    }

    public boolean oneIn(int count) {
        return random.nextInt(count) == 0;
    }

    public String text() {
        return oneIn(3) ? any(HOSTILE_JSON).replace("\"", "") : any(texts);
    }

    public String json(JsonNode schema) {
        return json("", schema, false);
    }

    public String form(JsonNode schema) {
        return properties(schema).keySet().stream()
                .filter(name -> !oneIn(3))
                .map(name -> name + "=" + Urls.encode(parameter(name)))
                .collect(joining("&"));
    }

    public String parameter(String name) {
        return oneIn(4) ? text() : known.getOrDefault(name, "1");
    }

    private String json(String name, JsonNode given, boolean mayBeHostile) {
        JsonNode schema = resolve(given);
        if (mayBeHostile && oneIn(4)) {
            return oneIn(2) ? any(HOSTILE_JSON) : TextNode.valueOf(any(texts)).toString();
        }
        Map<String, JsonNode> fields = properties(schema);
        if (!fields.isEmpty()) {
            return fields.entrySet().stream()
                    .filter(field -> isRequired(schema, field.getKey()) || random.nextInt(fields.size()) < 2)
                    .map(field -> "\"" + field.getKey() + "\":" + json(field.getKey(), field.getValue(), true))
                    .collect(joining(",", "{", "}"));
        }
        if (schema.has("enum")) {
            return any(schema.get("enum").valueStream().toList()).toString();
        }
        return switch (schema.path("type").isArray()
                ? schema.at("/type/0").asText()
                : schema.path("type").asText()) {
            case "array" -> "[" + json(name, schema.path("items"), true) + "]";
            case "boolean" -> Boolean.toString(oneIn(2));
            case "integer" -> "60";
            case "object" -> "{\"key\":" + any(HOSTILE_JSON) + "}";
            default ->
                TextNode.valueOf(known.getOrDefault(
                                name, name.matches(".*ur[il]s?|issuer|.*origins") ? "https://127.0.0.1:1" : "word"))
                        .toString();
        };
    }

    private boolean isRequired(JsonNode schema, String field) {
        return schema.path("required").toString().contains('"' + field + '"')
                || schema.path("allOf").valueStream().anyMatch(part -> isRequired(resolve(part), field));
    }

    private Map<String, JsonNode> properties(JsonNode given) {
        JsonNode schema = resolve(given);
        Map<String, JsonNode> all = new LinkedHashMap<>();
        schema.path("properties").forEachEntry(all::put);
        schema.path("allOf").forEach(part -> all.putAll(properties(part)));
        return all;
    }

    private JsonNode resolve(JsonNode schema) {
        return schema.has("$ref")
                ? document.at(schema.get("$ref").asText().substring(1))
                : schema.has("anyOf") ? resolve(schema.at("/anyOf/0")) : schema;
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
