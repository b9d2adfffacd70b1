package dev.latchkey.support;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

public final class Fixtures {
    private static final StandIn SINK = new StandIn().on("/", request -> StandIn.Reply.status(204));

    private Fixtures() {}

    /** A real id for each path parameter of the API. */
    public static Map<String, String> oneOfEverything(TestApp app, Device user) {
        Map<String, String> ids = new HashMap<>();
        ids.put("app", app.id());
        ids.put("client", app.clientId());
        ids.put("user", user.userId());
        ids.put("session", user.me().get("/sessions").text("data.0.id"));
        ids.put(
                "credential",
                app.tenant().createCredential(List.of("apps:read"), null).text("id"));
        ids.put(
                "invitation",
                app.manage()
                        .post("/invitations", "email", ServerTest.newEmail())
                        .expect(201)
                        .text("id"));
        app.manage()
                .json("PUT", "/providers/github", "client_id", "id", "client_secret", "secret")
                .expect(200);
        ids.put("provider", "github");
        ids.put("passkey", new Authenticator().register(user).text("id"));
        ids.put("identity", "idn_none");
        ids.put("method", "totp");
        ids.put(
                "org",
                user.me().post("/organizations", "name", "Team").expect(201).text("id"));
        ids.put(
                "member_invitation",
                app.manage()
                        .post("/organizations/" + ids.get("org") + "/invitations", "email", ServerTest.newEmail())
                        .expect(201)
                        .text("id"));
        ids.put(
                "role",
                app.manage()
                        .json("PUT", "/organization-roles/auditor", "permissions", List.of())
                        .expect(200)
                        .text("name"));
        ids.put(
                "webhook",
                app.manage()
                        .post("/webhooks", "url", SINK.url("/"), "events", List.of("key.*"))
                        .expect(201)
                        .text("id"));
        addMachinesAndMigration(app, user, ids);
        return ids;
    }

    private static void addMachinesAndMigration(TestApp app, Device user, Map<String, String> ids) {
        ids.put("key", user.me().post("/api-keys", "name", "Key").expect(201).text("id"));
        ids.put(
                "organization_key",
                app.manage()
                        .post("/organizations/" + ids.get("org") + "/api-keys", "name", "Key")
                        .expect(201)
                        .text("id"));
        ids.put(
                "resource",
                app.manage()
                        .post("/resources", "uri", "https://api.example")
                        .expect(201)
                        .text("id"));
        ids.put(
                "registration",
                app.manage().post("/registration-tokens").expect(201).text("id"));
        ids.put("job", app.importText("email,<x-evil>\nimported@example.com,1").text("id"));
        app.manage().json("PUT", "/migration-hook", "url", SINK.url("/none")).expect(200);
        ids.put(
                "kid",
                app.manage().post("/keys", "token_type", "access").expect(201).text("kid"));
        ids.put(
                "delivery",
                app.manage()
                        .get("/webhooks/" + ids.get("webhook") + "/deliveries")
                        .text("data.0.id"));
    }
}
