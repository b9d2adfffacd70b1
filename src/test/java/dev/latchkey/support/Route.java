package dev.latchkey.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** A route of the OpenAPI document. */
public record Route(String method, String path, JsonNode operation) {
    public static List<Route> all(String server) {
        JsonNode paths = Http.to(server).get("/openapi.json").expect(200).json().get("paths");
        return paths.propertyStream()
                .flatMap(path -> path.getValue()
                        .propertyStream()
                        .map(method ->
                                new Route(method.getKey().toUpperCase(Locale.ROOT), path.getKey(), method.getValue())))
                .toList();
    }

    /** A path parameter that the test knows no value for fails it, so that a new route cannot pass by a 404. */
    public String filled(Map<String, String> ids) {
        return Pattern.compile("\\{(\\w+)}")
                .matcher(path.replace("{org}/invitations/{invitation}", "{org}/invitations/{member_invitation}")
                        .replace("{org}/api-keys/{key}", "{org}/api-keys/{organization_key}"))
                .replaceAll(name -> {
                    assertThat(ids).as("a fixture for %s", this).containsKey(name.group(1));
                    return ids.get(name.group(1));
                });
    }

    public Answer call(Http http, Map<String, String> ids) {
        return operation.has("requestBody")
                ? http.json(method, filled(ids))
                : http.send(method, filled(ids), null, null);
    }

    @Override
    public String toString() {
        return method + " " + path;
    }
}
