package dev.latchkey.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.latchkey.support.Http;
import dev.latchkey.support.TestApp;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The management API's replies about an App and its Account. Later replies may have more fields and more items. */
record Snapshot(Http api, Map<String, JsonNode> replies) {
    static Snapshot of(TestApp app) {
        Snapshot snapshot = new Snapshot(app.tenant().api(), new LinkedHashMap<>());
        String base = "/apps/" + app.id();
        snapshot.keep("", "/account", "/account/events", "/credentials", "/apps");
        snapshot.keep(base, "", "/clients", "/keys", "/providers", "/resources", "/registration-tokens", "/users");
        snapshot.keep(base, "/invitations", "/organizations", "/organization-roles", "/webhooks", "/migration-hook");
        snapshot.keep(base, "/imports", "/events");
        for (String user : app.manage().get("/users").each("id")) {
            snapshot.keep(base + "/users/" + user, "", "/sessions", "/factors", "/api-keys");
        }
        for (String organization : app.manage().get("/organizations").each("id")) {
            snapshot.keep(base + "/organizations/" + organization, "/members", "/invitations", "/api-keys");
        }
        return snapshot;
    }

    void expectKept() {
        replies.forEach((path, before) -> expectKept(path, before, read(path)));
    }

    private void keep(String base, String... paths) {
        for (String path : paths) {
            replies.put(base + path, read(base + path));
        }
    }

    /** A list is read to its end. */
    private JsonNode read(String path) {
        JsonNode page = api.get(path).expect(200).json();
        if (!page.path("data").isArray()) {
            return page;
        }
        ArrayNode items = page.withArray("data");
        while (page.path("next_cursor").isTextual()) {
            page = api.get(path + "?"
                            + Http.query("cursor", page.get("next_cursor").asText()))
                    .expect(200)
                    .json();
            page.get("data").forEach(items::add);
        }
        return items;
    }

    private static void expectKept(String path, JsonNode before, JsonNode after) {
        for (JsonNode item : before.isArray() ? before : List.of(before)) {
            assertThat(after.isArray() ? after : List.of(after))
                    .as("%s keeps %s", path, item)
                    .anyMatch(now -> holds(now, item));
        }
    }

    private static boolean holds(JsonNode after, JsonNode before) {
        if (before.isObject()) {
            return before.propertyStream().allMatch(field -> holds(after.path(field.getKey()), field.getValue()));
        }
        return before.isArray()
                ? before.valueStream().allMatch(item -> after.valueStream().anyMatch(now -> holds(now, item)))
                : before.equals(after);
    }
}
