package dev.latchkey.machines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class RegistrationTest extends ServerTest {
    private static Answer register(Http issuer, Object... fields) {
        return issuer.post(
                "/oauth2/register",
                Stream.concat(
                                Stream.of("client_name", "Agent", "redirect_uris", List.of(RelyingParty.CALLBACK)),
                                Arrays.stream(fields))
                        .toArray());
    }

    @Test
    void itIsOffUntilTheAppAllowsItOrATokenIsShown() {
        TestApp app = newApp();
        register(app.http()).expect(401);
        register(app.tenant().platform().http()).expect(401);
        assertThat(app.http().get("/.well-known/openid-configuration").body())
                .doesNotContain("registration_endpoint", "client_id_metadata");
        String token = app.manage().post("/registration-tokens").expect(201).text("token");
        register(newApp().http().bearer(token)).expect(401);
        assertThat(atOnce(3, i -> register(app.http().bearer(token)).status())).containsOnlyOnce(201);
    }

    @Test
    void aClientCannotVouchForItself() {
        TestApp app = newApp("dynamic_registration", true);
        Answer made = register(
                        app.http(),
                        "first_party",
                        true,
                        "approved",
                        true,
                        "software_id",
                        "x",
                        "scope",
                        "openid account admin",
                        "grant_types",
                        List.of("authorization_code", "client_credentials"))
                .expect(201);
        assertThat(made.body()).doesNotContain("null", "first_party", "logo_uri");
        assertThat(made.text("scope")).isEqualTo("openid");
        RelyingParty client = new RelyingParty(app.issuer(), made.text("client_id"), made.text("client_secret"));
        Device user = app.signUp();
        Surfer.Tab consent = new Surfer().open(client.authorizeUrl()).signIn(user.email());
        client.validate(client.exchange(consent.press("Allow")), JWSAlgorithm.RS256, RelyingParty.NONCE);
        assertThat(client.raw().form("/introspect", "token", user.accessToken()).text("active"))
                .isEqualTo("false");
        app.machineToken(client.id(), client.secret()).expectOAuthError(400, "unauthorized_client");
        app.manage()
                .patch("/clients/" + client.id(), "first_party", true)
                .expectInvalid("first_party", "described itself");
        app.manage().patch("/clients/" + client.id(), "approved", true).expect(200);
        String machine =
                app.machineToken(client.id(), client.secret()).expect(200).text("access_token");
        app.manage()
                .patch("/clients/" + client.id(), "require_pushed_authorization_requests", true)
                .expect(200);
        Http own = Http.to(made.text("registration_client_uri")).bearer(made.text("registration_access_token"));
        own.json(
                        "PUT",
                        "",
                        "client_id",
                        client.id(),
                        "scope",
                        "openid email",
                        "grant_types",
                        List.of("client_credentials"))
                .expect(200);
        app.machineToken(client.id(), client.secret()).expectOAuthError(400, "unauthorized_client");
        assertThat(own.get("").expect(200).text("client_name")).isNull();
        assertThat(own.get("").text("require_pushed_authorization_requests")).isEqualTo("true");
        assertThat(app.createClient()
                        .raw()
                        .form("/introspect", "token", machine)
                        .text("active"))
                .isEqualTo("false");
        own.bearer(register(app.http()).text("registration_access_token"))
                .delete("")
                .expect(401);
        own.delete("").expect(204);
        own.get("").expect(401);
    }

    @Test
    void badMetadataIsRefusedAndFloodsAreLimited() {
        TestApp app = newApp("dynamic_registration", true);
        Stream.of(
                        List.of(),
                        List.of("http://example.com/"),
                        List.of("javascript:alert(1)"),
                        List.of("https://a.example/#x"),
                        Arrays.asList((Object) null),
                        List.of(""),
                        "x")
                .forEach(uris ->
                        register(app.http(), "redirect_uris", uris).expectOAuthError(400, "invalid_redirect_uri"));
        Stream.of("password", "implicit", "urn:ietf:params:oauth:grant-type:token-exchange")
                .forEach(grant -> register(app.http(), "grant_types", List.of(grant))
                        .expectOAuthError(400, "invalid_client_metadata"));
        register(app.http(), "jwks_uri", "https://127.0.0.2/").expectOAuthError(400, "invalid_client_metadata");
        assertThat(IntStream.range(0, 31).map(i -> register(app.http()).status()))
                .containsOnlyOnce(429);
    }

    @Test
    void unusedClientsAreSwept() {
        TestApp app = newApp("dynamic_registration", true);
        Answer used = register(app.http());
        String unused = register(app.http()).text("client_id");
        RelyingParty client = new RelyingParty(app.issuer(), used.text("client_id"), used.text("client_secret"));
        client.exchange(new Surfer()
                .open(client.authorizeUrl())
                .signIn(app.createUser().text("email"))
                .press("Allow"));
        TestClock.advance(Duration.ofDays(40));
        await().atMost(Duration.ofSeconds(60)).until(() -> database().count("clients WHERE id = ?", unused) == 0);
        assertThat(app.manageLater().get("/clients").each("client_id")).containsExactly(client.id(), app.clientId());
    }

    @Test
    void aMetadataDocumentIsAClientWhileItSaysSo() {
        try (StandIn site = new StandIn()) {
            TestApp app = newApp();
            String id = site.url("/client.json");
            String callback = "http://127.0.0.1/callback";
            Function<String, StandIn.Reply> document = uri -> StandIn.Reply.json(
                    200,
                    Map.of(
                            "client_id",
                            id,
                            "client_name",
                            "Editor",
                            "redirect_uris",
                            List.of(uri),
                            "first_party",
                            true,
                            "grant_types",
                            List.of("authorization_code", "urn:example:unknown")));
            site.on("/client.json", request -> document.apply(callback))
                    .on("/copy.json", request -> document.apply(callback));
            RelyingParty client = new RelyingParty(app.issuer(), id, null);
            CodeVerifier verifier = new CodeVerifier();
            String url = client.authorizeUrl(
                    "redirect_uri",
                    callback,
                    "code_challenge",
                    Digest.of(verifier.getValue()).value(),
                    "code_challenge_method",
                    "S256");
            Surfer browser = new Surfer();
            browser.open(url).answer().expect(400);
            assertThat(site.requests("/client.json")).isEmpty();
            app.manage().patch("", "client_id_metadata_documents", true).expect(200);
            Surfer.Tab consent =
                    browser.open(url).signIn(app.createUser().text("email")).expect("Allow Editor?");
            assertThat(consent.text()).contains("published by 127.0.0.1", "runs on this device");
            assertThat(Jwts.claims(RelyingParty.tokens(client.tryExchange(
                                            consent.press("Allow").result(), callback, verifier))
                                    .getAccessToken()
                                    .getValue())
                            .getClaim("client_id"))
                    .isEqualTo(id);
            browser.open(url).expect("Allow Editor?");
            assertThat(site.requests("/client.json")).hasSize(1);
            assertThat(browser.open(url.replace("client.json", "copy.json")).text())
                    .contains("its own URL");
            assertThat(browser.open(client.authorizeUrl("client_id", "https://127.0.0.2/client.json"))
                            .text())
                    .contains("public address");
            assertThat(app.manage().get("/clients/" + Urls.encode(id)).text("source"))
                    .isEqualTo("metadata_document");
            site.on("/client.json", request -> document.apply(RelyingParty.CALLBACK));
            TestClock.advance(Duration.ofMinutes(6));
            assertThat(browser.open(url).text()).contains("is not registered");
            Map.of(503, 200, 404, 401).forEach((atTheSite, here) -> {
                site.on("/client.json", request -> StandIn.Reply.status(atTheSite));
                TestClock.advance(Duration.ofMinutes(6));
                app.http().form("/oauth2/revoke", "client_id", id, "token", "x").expect(here);
            });
        }
    }
}
