package dev.latchkey.dashboard;

import dev.latchkey.support.Device;
import dev.latchkey.support.Fixtures;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Every page of the dashboard that links lead to, in an Account that has one of everything, named with markup. */
public record Crawl(TestApp app, Surfer owner, Device user, Map<String, String> ids, Map<String, Surfer.Tab> pages) {
    static final String MARKUP = "\"'><x-evil>{1}</textarea>";

    public static Surfer signIn(Tenant tenant) {
        return new Surfer()
                .open(TestServer.url + "/dashboard")
                .signIn(tenant.owner().email())
                .expect("Apps")
                .surfer();
    }

    static Crawl of(Tenant tenant) {
        TestApp app = tenant.createApp("name", MARKUP);
        Device user = app.signUp();
        Map<String, String> ids = Fixtures.oneOfEverything(app, user);
        Map<String, String> metadata = Map.of(MARKUP, MARKUP);
        app.manage()
                .patch(
                        "/users/" + user.userId(),
                        "given_name",
                        MARKUP,
                        "roles",
                        List.of(MARKUP),
                        "public_metadata",
                        metadata,
                        "private_metadata",
                        metadata)
                .expect(200);
        app.manage()
                .patch("/organizations/" + ids.get("org"), "name", MARKUP, "public_metadata", metadata)
                .expect(200);
        app.manage().patch("/clients/" + app.clientId(), "client_name", MARKUP).expect(200);
        app.manage()
                .json("PUT", "/providers/github", "client_id", MARKUP, "display_name", MARKUP)
                .expect(200);
        app.manage()
                .post("/users/" + user.userId() + "/impersonate", "reason", MARKUP)
                .expect(201);
        user.me().post("/api-keys", "name", MARKUP).expect(201);
        app.manage().patch("/resources/" + ids.get("resource"), "name", MARKUP).expect(200);
        app.http()
                .bearer(app.manage().post("/registration-tokens").text("token"))
                .post("/oauth2/register", "client_name", MARKUP, "redirect_uris", List.of(RelyingParty.CALLBACK))
                .expect(201);
        tenant.api().patch("/account", "name", MARKUP).expect(200);
        tenant.api()
                .post("/credentials", "name", MARKUP, "scopes", List.of("apps:read"))
                .expect(201);
        Crawl crawl = new Crawl(app, signIn(tenant), user, ids, new TreeMap<>());
        crawl.visit("/dashboard");
        return crawl;
    }

    /** The path with its ids taken out. */
    static String shape(String path) {
        return path.replaceAll("([a-z]{3})_[a-z0-9]{24}", "$1")
                .replaceAll("[\\w-]{43}", "kid")
                .replaceAll("cursor=.*", "");
    }

    private void visit(String path) {
        Surfer.Tab tab = owner.open(TestServer.url + path);
        tab.answer().expect(200);
        pages.put(path, tab);
        tab.answer()
                .html()
                .select("a[href^=/dashboard]:not([href^=/dashboard/files/])")
                .eachAttr("href")
                .forEach(link -> {
                    if (!pages.containsKey(link)) {
                        visit(link);
                    }
                });
    }
}
