package dev.latchkey.authority;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.model.id.AppId;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Chromium;
import dev.latchkey.support.ClientKey;
import dev.latchkey.support.Device;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.Pem;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What an owner's stolen session must not be enough for. */
@QuarkusTest
class SudoModeTest extends ServerTest {
    private static final String HOOK = "http://127.0.0.1:9/hook";

    @Inject
    RateLimits limits;

    private TestApp app;
    private Device owner;

    @BeforeEach
    void makeApp() {
        app = newApp();
        owner = app.tenant().owner();
    }

    private Http twoDaysLater() {
        TestClock.advance(Duration.ofDays(2));
        owner = owner.refreshed();
        return app.tenant().api().bearer(owner.accessToken());
    }

    private static Answer createCredentials(Http api, Object... more) {
        return api.post(
                "/credentials",
                Stream.concat(Stream.of("name", "Backup", "scopes", List.of("users:export")), Stream.of(more))
                        .toArray());
    }

    private Surfer.Tab dashboard(String page) {
        return new Surfer().open(TestServer.url + "/dashboard" + page).signIn(owner.email());
    }

    @Test
    void credentialsNeedARecentSignInAndSendANotice() {
        Http old = twoDaysLater();
        createCredentials(old).expectProblem(403, "recent_sign_in_required");
        createCredentials(old, "current_password", OTHER_PASSWORD).expectProblem(401, "invalid_credentials");
        assertThat(old.get("/credentials").each("id")).isEmpty();

        String id =
                createCredentials(old, "current_password", PASSWORD).expect(201).text("id");
        mailbox().next(owner.email(), "The credentials Backup were created");
        old.delete("/credentials/" + id).expect(204);
    }

    @FullTier
    @Test
    void soDoesAllElseThatLastsOrRevealsSecrets() throws Exception {
        String credential =
                "/credentials/" + createCredentials(app.tenant().api()).text("id");
        String base = "/apps/" + app.id();
        String client = base + "/clients/" + app.clientId();
        String webhook = base + "/webhooks/"
                + app.manage()
                        .post("/webhooks", "url", HOOK, "enabled", false)
                        .expect(201)
                        .text("id");
        String organization = base + "/organizations/"
                + app.manage().post("/organizations", "name", "Team").text("id");
        String thirdParty = base + "/clients/"
                + app.manage()
                        .post("/clients", "token_endpoint_auth_method", "none", "first_party", false)
                        .expect(201)
                        .text("client_id");
        Map<String, Object> jwks = new ClientKey().jwks();
        String pem =
                Pem.of(KeyPairGenerator.getInstance("Ed25519").generateKeyPair().getPrivate());
        mailbox().next(owner.email(), "A webhook of the App Acme");
        List<Map.Entry<String, Function<Http, Answer>>> calls = List.of(
                Map.entry("Backup got a new secret", api -> api.post(credential + "/secrets")),
                Map.entry("Backup got a new secret", api -> api.json("PUT", credential + "/keys", "jwks", jwks)),
                Map.entry("A client with a secret", api -> api.post(base + "/clients", "client_name", "Server")),
                Map.entry("A client of the App Acme", api -> api.post(client + "/secrets")),
                Map.entry(
                        "A client of the App Acme",
                        api -> api.patch(client, "token_endpoint_auth_method", "private_key_jwt", "jwks", jwks)),
                Map.entry(
                        "may now get tokens",
                        api -> api.post(base + "/clients", "token_endpoint_auth_method", "none", "first_party", true)),
                Map.entry("may now get tokens", api -> api.patch(thirdParty, "first_party", true)),
                Map.entry("An initial access token", api -> api.post(base + "/registration-tokens", "uses", 1)),
                Map.entry("A webhook", api -> api.post(base + "/webhooks", "url", HOOK, "enabled", false)),
                Map.entry("A webhook", api -> api.patch(webhook, "url", HOOK + "2")),
                Map.entry("A webhook", api -> api.post(webhook + "/secrets")),
                Map.entry("An API key", api -> api.post(organization + "/api-keys", "name", "CI")),
                Map.entry("A private key", api -> api.post(base + "/keys", "token_type", "access", "private_key", pem)),
                Map.entry(
                        "A provider",
                        api -> api.json(
                                "PUT",
                                base + "/providers/corp",
                                "issuer",
                                HOOK,
                                "client_id",
                                "a",
                                "client_secret",
                                "b")),
                Map.entry("A migration hook", api -> api.json("PUT", base + "/migration-hook", "url", HOOK)),
                Map.entry("An export with password hashes", api -> api.get(base + "/export")),
                Map.entry("was switched off", api -> api.patch("/account", "require_recent_sign_in", false)));

        Http old = twoDaysLater();
        calls.forEach(call -> call.getValue().apply(old).expectProblem(403, "recent_sign_in_required"));
        expectHarmlessCallsPass(old, client, webhook);

        Http fresh = old.bearer(app.tenant().platform().signIn(owner.email()).accessToken());
        for (var call : calls) {
            Answer done = call.getValue().apply(fresh);
            assertThat(done.status()).as(done.body()).isIn(200, 201);
            mailbox().next(owner.email(), call.getKey());
        }
    }

    @Test
    void anAccountMayLetItsScriptsGoOnAndIsStillTold() {
        assertThat(app.tenant().api().get("/account").text("require_recent_sign_in"))
                .isEqualTo("true");
        app.tenant().api().patch("/account", "require_recent_sign_in", false).expect(200);
        Surfer browser = dashboard("").surfer();
        Http old = twoDaysLater();

        Answer credentials = createCredentials(old).expect(201);
        mailbox().next(owner.email(), "The credentials Backup were created");
        browser.open(TestServer.url + "/dashboard/credentials/new").expect("Sign in");

        browser.open(TestServer.url + "/dashboard/account").press("Save", "require_recent_sign_in", "on");
        createCredentials(old).expectProblem(403, "recent_sign_in_required");
        old.patch("/account", "require_recent_sign_in", false).expectProblem(403, "recent_sign_in_required");
        app.tenant().apiAs(credentials).get("/apps/" + app.id() + "/export").expect(200);
    }

    @Test
    void theDashboardAsksForASignInAndComesBack() {
        Surfer.Tab form = dashboard("/credentials/new");
        TestClock.advance(Duration.ofMinutes(10));

        Surfer.Tab refused = form.press("Create credentials", "name", "Typed", "scopes", "users:export");
        assertThat(refused.answer()
                        .expect(403)
                        .html()
                        .select("input[name=name]")
                        .val())
                .isEqualTo("Typed");
        form.reload().expect("Sign in");
        refused.click("Sign in again").signIn(owner.email()).expect("Create credentials");

        assertThat(refused.press("Create credentials").text()).contains("Copy this now");
        mailbox().next(owner.email(), "The credentials Typed were created");
    }

    @FullTier
    @Test
    void noFormOfTheDashboardGetsAroundIt() throws Exception {
        String base = "/apps/" + app.id();
        String credential =
                "/credentials/" + createCredentials(app.tenant().api()).text("id");
        String signing = "/credentials/"
                + createCredentials(app.tenant().api(), "jwks", new ClientKey().jwks())
                        .text("id");
        String webhook = base + "/webhooks/"
                + app.manage().post("/webhooks", "url", HOOK, "enabled", false).text("id");
        String organization = base + "/organizations/"
                + app.manage().post("/organizations", "name", "Team").text("id");
        String client = base + "/clients/" + app.clientId();
        Surfer browser = dashboard("").surfer();
        Function<String, Surfer.Tab> open = page -> browser.open(TestServer.url + "/dashboard" + page);
        String csrf =
                open.apply("/account").answer().html().select("[name=csrf]").val();
        Surfer.Tab clientForm = open.apply(client);
        Surfer.Tab newClient = open.apply(base + "/clients/new");
        TestClock.advance(Duration.ofMinutes(10));

        Map.<String, List<Object>>ofEntries(
                        Map.entry("/account", List.of("name", "Mine")),
                        Map.entry(credential + "/secret", List.of()),
                        Map.entry(signing, List.of("jwks_uri", HOOK)),
                        Map.entry(client + "/secret", List.of()),
                        Map.entry(base + "/webhooks/new", List.of("url", HOOK)),
                        Map.entry(webhook, List.of("url", HOOK + "2")),
                        Map.entry(webhook + "/secret", List.of()),
                        Map.entry(organization + "/api-keys", List.of("name", "CI")),
                        Map.entry(base + "/keys", List.of("token_type", "access", "private_key", "PEM")),
                        Map.entry(base + "/machines/tokens", List.of("uses", "1")),
                        Map.entry(base + "/migration/hook", List.of("url", HOOK)),
                        Map.entry(
                                base + "/providers/corp",
                                List.of("issuer", HOOK, "client_id", "a", "client_secret", "b", "link_by_email", "on")))
                .forEach((page, fields) -> assertThat(browser.post(
                                        TestServer.url + "/dashboard" + page,
                                        Stream.concat(Stream.of("csrf", csrf), fields.stream())
                                                .toArray())
                                .text())
                        .as(page)
                        .contains("Nothing was changed"));
        assertThat(newClient.press("Register client").text()).contains("Nothing was changed");
        assertThat(clientForm
                        .press("Save", "token_endpoint_auth_method", "private_key_jwt", "jwks_uri", HOOK)
                        .text())
                .contains("Nothing was changed");
    }

    @FullTier
    @Test
    void theRequestToSignInAgainPassesAxe() {
        try (Chromium browser = new Chromium()) {
            browser.open(TestServer.url + "/dashboard/apps/" + app.id() + "/migration/hook")
                    .signIn(owner.email())
                    .expect("Migration hook");
            TestClock.advance(Duration.ofMinutes(10));
            browser.type("URL", HOOK)
                    .click("Save")
                    .expect("Confirm that it is you")
                    .audit("dashboard-sign-in-again");
        }
    }

    @FullTier
    @Test
    void neitherOtherTenantsNorAScriptsOwnFloodHoldsANoticeUp() {
        while (limits.hasRoom(Limit.MAIL_PER_APP, AppId.PLATFORM)) {
            limits.count(Limit.MAIL_PER_APP, AppId.PLATFORM);
        }
        IntStream.range(0, 45)
                .forEach(i -> app.manage()
                        .post("/clients", "client_name", "Shop " + i)
                        .expect(201));
        mailbox().next(owner.email(), "A client with a secret");

        createCredentials(twoDaysLater(), "current_password", PASSWORD).expect(201);

        mailbox().next(owner.email(), "The credentials Backup were created");
        assertThat(mailbox().all(owner.email()))
                .filteredOn(letter -> letter.text().contains("A client with a secret"))
                .hasSizeLessThanOrEqualTo(20);
    }

    @Test
    void theNoticeOfANewPasswordNamesWhatStillWorks() {
        Answer credentials = createCredentials(app.tenant().api()).expect(201);
        Device user = app.signUp();
        user.me().post("/api-keys", "name", "Script").expect(201);

        for (Device person : List.of(owner, user)) {
            person.app()
                    .api()
                    .post(
                            "/password/reset",
                            "token",
                            person.app().forgot(person.email()).token(),
                            "password",
                            OTHER_PASSWORD)
                    .expect(200);
        }

        mailbox().next(owner.email(), "These credentials still work: Backup.");
        mailbox().next(user.email(), "These API keys still work: Script.");
        app.tenant().tokenOf(credentials);
    }

    private void expectHarmlessCallsPass(Http old, String client, String webhook) {
        String base = "/apps/" + app.id();
        old.get(base + "/export?secrets=false").expect(200);
        old.get(base + "/export?format=csv").expect(200);
        old.patch(client, "client_name", "Renamed").expect(200);
        old.patch(webhook, "events", List.of("user.*")).expect(200);
        old.post(base + "/keys", "token_type", "access").expect(201);
        old.post(base + "/clients", "token_endpoint_auth_method", "none", "first_party", false)
                .expect(201);
    }
}
