package dev.latchkey.provider.files;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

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

    /** Those that users fill in themselves. */
    private static final Set<String> SELF_EDITED = Set.of("profile", "traits");

    private static final Pattern ROLES = Pattern.compile("(realm|client)?roles?");
    private static final Pattern VERIFICATION = Pattern.compile(".*(verified|confirmed|verification).*");
    private static final Pattern FIRESTORE_PATH =
            Pattern.compile("projects/[^/]++/databases/[^/]++/documents/.*/([^/]++)");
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
                return merged(row.deepCopy().without(field.getKey()), field.getKey(), inner);
            }
        }
        return row;
    }

    /** Of two values, the one that is not read stays under a longer name, so that a ban in it counts and the report names it. */
    private static ObjectNode merged(ObjectNode flat, String envelope, ObjectNode inner) {
        Matcher path = FIRESTORE_PATH.matcher(flat.path("name").asText());
        if (path.matches()) {
            flat.put("id", path.group(1)).remove("name");
        }
        Set<String> outer = flat.propertyStream()
                .filter(field ->
                        !field.getValue().isNull() || kindOf(field.getKey()).equals("verified"))
                .map(field -> kindOf(field.getKey()))
                .collect(Collectors.toSet());
        boolean selfEdited = SELF_EDITED.contains(FieldNames.plain(envelope));
        inner.forEachEntry((name, value) -> {
            if (value.equals(flat.get(name))) {
                return;
            }
            String kind = kindOf(name);
            boolean grants = kind.equals("roles") || kind.equals("verified");
            if (outer.contains(kind)
                    ? grants || selfEdited
                    : grants && selfEdited && !value.asText().equals("false")) {
                flat.set(name + " inside " + envelope, value);
                return;
            }
            if (flat.has(name)) {
                flat.set(name + " outside " + envelope, flat.get(name));
            }
            flat.set(name, value);
        });
        return flat;
    }

    /** One name for all the spellings of a field. */
    private static String kindOf(String name) {
        String plain = FieldNames.plain(NameBudget.capped(name));
        if (ROLES.matcher(plain).matches()) {
            return "roles";
        }
        return VERIFICATION.matcher(plain).matches() && !plain.contains("phone") ? "verified" : plain;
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
