package dev.latchkey.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Finds what would break a program that was written against one OpenAPI document and runs against another. */
final class ApiBreaks {
    private static final List<String> METHODS = List.of("get", "head", "post", "put", "patch", "delete", "options");

    private final JsonNode released;
    private final JsonNode today;
    private final List<String> breaks = new ArrayList<>();
    private final SchemaBreaks requests;
    private final SchemaBreaks replies;

    private ApiBreaks(JsonNode released, JsonNode today) {
        this.released = released;
        this.today = today;
        requests = new SchemaBreaks(released, today, SchemaBreaks.Direction.REQUEST, breaks);
        replies = new SchemaBreaks(released, today, SchemaBreaks.Direction.REPLY, breaks);
    }

    /** Each is a sentence that begins with where it is. */
    static List<String> between(JsonNode released, JsonNode today) {
        ApiBreaks comparison = new ApiBreaks(released, today);
        released.required("paths").fieldNames().forEachRemaining(comparison::compareRoute);
        return comparison.breaks;
    }

    private void compareRoute(String path) {
        JsonNode before = released.get("paths").get(path);
        JsonNode after = today.path("paths").path(path);
        for (String method : METHODS.stream().filter(before::has).toList()) {
            String at = method.toUpperCase(Locale.ROOT) + " " + path;
            if (after.has(method)) {
                compareParameters(at, parametersOf(before, method), parametersOf(after, method));
                compareOperation(at, before.get(method), after.get(method));
            } else {
                breaks.add(at + " is gone");
            }
        }
    }

    private static Map<String, JsonNode> parametersOf(JsonNode route, String method) {
        Map<String, JsonNode> named = new LinkedHashMap<>();
        Stream.of(route, route.get(method))
                .flatMap(owner -> owner.path("parameters").valueStream())
                .forEach(parameter -> named.put(
                        parameter.required("in").asText() + " parameter "
                                + parameter.required("name").asText(),
                        parameter));
        return named;
    }

    private void compareParameters(String at, Map<String, JsonNode> before, Map<String, JsonNode> after) {
        before.forEach((name, parameter) -> {
            if (after.containsKey(name)) {
                requests.compare(
                        at + " " + name,
                        parameter.path("schema"),
                        after.get(name).path("schema"));
            } else {
                breaks.add(at + " " + name + " is gone");
            }
        });
        after.forEach((name, parameter) -> {
            if (isRequired(parameter) && !(before.containsKey(name) && isRequired(before.get(name)))) {
                breaks.add(at + " " + name + " is now required");
            }
        });
    }

    private void compareOperation(String at, JsonNode before, JsonNode after) {
        if (isRequired(after.path("requestBody")) && !isRequired(before.path("requestBody"))) {
            breaks.add(at + " body is now required");
        }
        compareContent(at + " body", before.path("requestBody"), after.path("requestBody"), requests);
        before.path("responses").forEachEntry((status, reply) -> {
            if (after.path("responses").has(status)) {
                compareContent(
                        at + " reply " + status, reply, after.get("responses").get(status), replies);
            } else {
                breaks.add(at + " reply " + status + " is gone");
            }
        });
        for (Set<String> held : waysIn(before)) {
            if (waysIn(after).stream().noneMatch(held::containsAll)) {
                breaks.add(at + " no longer admits a caller with " + held);
            }
        }
    }

    private void compareContent(String at, JsonNode before, JsonNode after, SchemaBreaks schemas) {
        before.path("content").forEachEntry((mediaType, content) -> {
            if (after.path("content").has(mediaType)) {
                schemas.compare(
                        at,
                        content.path("schema"),
                        after.get("content").get(mediaType).path("schema"));
            } else {
                breaks.add(at + " as " + mediaType + " is gone");
            }
        });
    }

    /** Each is the schemes and scopes that are enough together. An open route needs none. */
    private static List<Set<String>> waysIn(JsonNode operation) {
        List<Set<String>> ways = new ArrayList<>();
        for (JsonNode requirement : operation.path("security")) {
            Set<String> needed = new LinkedHashSet<>();
            requirement.forEachEntry((scheme, scopes) -> {
                needed.add(scheme);
                scopes.forEach(scope -> needed.add(scope.asText()));
            });
            ways.add(needed);
        }
        return ways.isEmpty() ? List.of(Set.of()) : ways;
    }

    private static boolean isRequired(JsonNode part) {
        return part.path("required").asBoolean();
    }
}
