package dev.latchkey.provider.files;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import java.util.Map;
import java.util.Set;

/** Takes a record out of what a database or an API has wrapped around it and around its values. */
public final class Envelopes {
    /** Those of Django, JSON:API, Elasticsearch, DynamoDB, GraphQL, CouchDB, Okta, Ory and Passport, and the obvious ones. */
    private static final Set<String> NAMES = Set.of(
            "fields",
            "attributes",
            "source",
            "item",
            "node",
            "doc",
            "profile",
            "traits",
            "local",
            "data",
            "user",
            "record",
            "properties");

    private static final int MAX_DEPTH = 3;

    private Envelopes() {}

    static boolean isEnvelope(String name) {
        return NAMES.contains(FieldNames.plain(name));
    }

    /** A row that has its address at the top keeps its shape. */
    public static ObjectNode open(ObjectNode row) {
        ObjectNode flat = flattened(row, MAX_DEPTH);
        boolean typed = flat.propertyStream()
                .anyMatch(field -> FieldNames.isEmail(field.getKey()) && TypedValues.isTyped(field.getValue()));
        if (!typed && flat.valueStream().noneMatch(JsonNode::isObject)) {
            return flat;
        }
        ObjectNode plain = Json.MAPPER.createObjectNode();
        flat.forEachEntry((name, value) -> plain.set(
                name,
                typed
                        ? TypedValues.untyped(value)
                        : FieldNames.isMetadata(name) ? value : TypedValues.unextended(value)));
        return plain;
    }

    private static ObjectNode flattened(ObjectNode row, int depth) {
        if (depth == 0 || hasEmail(row)) {
            return row;
        }
        for (Map.Entry<String, JsonNode> field : row.properties()) {
            ObjectNode inner = isEnvelope(field.getKey()) || row.size() == 1
                    ? flattened(contentOf(field.getValue()), depth - 1)
                    : null;
            if (inner != null && (hasEmail(inner) || row.has("model"))) {
                ObjectNode flat = row.deepCopy().without(field.getKey());
                inner.forEachEntry((name, value) -> {
                    if (flat.has(name) && !flat.get(name).equals(value)) {
                        flat.set(name + " outside " + field.getKey(), flat.get(name));
                    }
                    flat.set(name, value);
                });
                return flat;
            }
        }
        return row;
    }

    /** Cognito lists a user's attributes as pairs. */
    private static ObjectNode contentOf(JsonNode envelope) {
        if (envelope instanceof ObjectNode fields) {
            return fields;
        }
        ObjectNode pairs = Json.MAPPER.createObjectNode();
        envelope.valueStream()
                .filter(pair -> pair.has("Name"))
                .forEach(pair -> pairs.set(pair.path("Name").asText(), pair.get("Value")));
        return pairs;
    }

    private static boolean hasEmail(ObjectNode row) {
        return row.propertyStream().anyMatch(field -> FieldNames.isEmail(field.getKey()));
    }
}
