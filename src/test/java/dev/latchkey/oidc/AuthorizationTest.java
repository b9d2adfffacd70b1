package dev.latchkey.oidc;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.TokenResponse;
import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Http;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class AuthorizationTest extends ServerTest {
    private final Surfer browser = new Surfer();
    private TestApp app;
    private String email;

    @BeforeEach
    void makeAUser() {
        app = newApp();
        email = app.createUser("roles", List.of("admin")).text("email");
    }

    private String errorOf(RelyingParty client, Object... changes) {
        return browser.open(client.authorizeUrl(changes)).result().get("error");
    }

    @Test
    void twentySimultaneousExchangesOfOneCodeYieldOneSuccessWhichIsThenRevoked() {
        RelyingParty client = app.createClient();
        Map<String, String> result =
                browser.open(client.authorizeUrl()).signIn(email).result();

        List<TokenResponse> responses = atOnce(20, i -> client.tryExchange(result, RelyingParty.CALLBACK, null));

        assertThat(responses)
                .filteredOn(TokenResponse::indicatesSuccess)
                .singleElement()
                .satisfies(winner -> client.expectEnded(RelyingParty.tokens(winner)));
        assertThat(app.eventTypes()).containsOnlyOnce("session.code_reused");
    }

    @Test
    void aCodeIsBoundToItsClientItsUriAndItsMinute() {
        RelyingParty client =
                app.createClient("redirect_uris", List.of(RelyingParty.CALLBACK, RelyingParty.CALLBACK + "2"));
        TestClock.stop();
        Map<String, String> first =
                browser.open(client.authorizeUrl()).signIn(email).result();
        Map<String, String> second = browser.open(client.authorizeUrl()).result();

        assertThat(RelyingParty.error(app.createClient().tryExchange(first, RelyingParty.CALLBACK, null)))
                .isEqualTo("invalid_grant");
        assertThat(RelyingParty.error(client.tryExchange(first, RelyingParty.CALLBACK + "2", null)))
                .isEqualTo("invalid_grant");
        assertThat(RelyingParty.error(client.tryExchange(first, RelyingParty.CALLBACK, new CodeVerifier())))
                .as("a stripped challenge")
                .isEqualTo("invalid_grant");
        TestClock.advance(Duration.ofSeconds(59));
        RelyingParty.tokens(client.tryExchange(first, RelyingParty.CALLBACK, null));
        TestClock.advance(Duration.ofSeconds(1));
        assertThat(RelyingParty.error(client.tryExchange(second, RelyingParty.CALLBACK, null)))
                .isEqualTo("invalid_grant");
    }

    @Test
    void publicClientsAndThoseThatAskMustUsePkceWithS256() {
        CodeVerifier verifier = new CodeVerifier();
        Object challenge = CodeChallenge.compute(CodeChallengeMethod.S256, verifier);
        browser.open(app.issuer() + "/sign-in").signIn(email);
        for (RelyingParty client : List.of(
                app.createClient("token_endpoint_auth_method", "none"), app.createClient("require_pkce", true))) {
            assertThat(errorOf(client)).isEqualTo("invalid_request");
            assertThat(errorOf(client, "code_challenge", challenge)).isEqualTo("invalid_request");
            assertThat(errorOf(client, "code_challenge", challenge, "code_challenge_method", "plain"))
                    .isEqualTo("invalid_request");

            Map<String, String> result = browser.open(
                            client.authorizeUrl("code_challenge", challenge, "code_challenge_method", "S256"))
                    .result();
            assertThat(RelyingParty.error(client.tryExchange(result, RelyingParty.CALLBACK, null)))
                    .isEqualTo("invalid_grant");
            assertThat(RelyingParty.error(client.tryExchange(result, RelyingParty.CALLBACK, new CodeVerifier())))
                    .isEqualTo("invalid_grant");
            RelyingParty.tokens(
                    client.refresh(RelyingParty.tokens(client.tryExchange(result, RelyingParty.CALLBACK, verifier))
                            .getRefreshToken()));
        }
    }

    @Test
    void thePortIsIgnoredOnLoopbackAlone() {
        RelyingParty client = app.createClient(
                "redirect_uris",
                List.of(
                        "http://127.0.0.1/cb",
                        "http://[::1]:80/cb",
                        "http://localhost:3/cb",
                        "com.example.app:/cb",
                        RelyingParty.CALLBACK));
        browser.open(app.issuer() + "/sign-in").signIn(email);

        for (String uri : List.of(
                "http://127.0.0.1:9/cb", "http://[::1]:51004/cb", "http://localhost:9/cb", "com.example.app:/cb")) {
            Surfer.Tab returned = browser.open(client.authorizeUrl("redirect_uri", uri));
            assertThat(returned.url()).startsWith(uri + "?code=");
            RelyingParty.tokens(client.tryExchange(returned.result(), uri, null));
        }
        for (String uri : List.of(
                "https://client.example:8443/callback",
                RelyingParty.CALLBACK + "/",
                "https://CLIENT.example/callback",
                "http://127.0.0.1:9/other",
                "http://localhost:9@evil.example/cb",
                "http://localhost.evil.example/cb",
                "https://client.example/<b>x</b>")) {
            Surfer.Tab page = browser.open(client.authorizeUrl("redirect_uri", uri));
            page.answer().expect(400);
            assertThat(page.text()).contains(uri);
        }
    }

    @Test
    void faultsOfATrustedRequestGoBackToTheClient() {
        RelyingParty client = app.createClient(
                "scope",
                "openid email",
                "redirect_uris",
                List.of(RelyingParty.CALLBACK + "?tenant=1", RelyingParty.CALLBACK));
        assertThat(errorOf(client, "response_type", "token")).isEqualTo("unsupported_response_type");
        assertThat(errorOf(client, "scope", "openid profile")).isEqualTo("invalid_scope");
        assertThat(errorOf(client, "prompt", "none login")).isEqualTo("invalid_request");
        assertThat(errorOf(client, "max_age", "-1")).isEqualTo("invalid_request");
        assertThat(errorOf(client, "claims", "[")).isEqualTo("invalid_request");
        assertThat(errorOf(client, "response_mode", "fragment")).isEqualTo("invalid_request");
        assertThat(errorOf(client, "id_token_hint", app.machineToken().text("access_token")))
                .isEqualTo("invalid_request");
        assertThat(errorOf(app.createClient("grant_types", List.of("client_credentials"))))
                .isEqualTo("unauthorized_client");
        assertThat(browser.open(client.authorizeUrl() + "&nonce=again").result())
                .containsEntry("error", "invalid_request");
        assertThat(browser.open(client.authorizeUrl(
                                "prompt", "none", "redirect_uri", RelyingParty.CALLBACK + "?tenant=1"))
                        .result())
                .containsEntry("tenant", "1")
                .containsKey("error");
        browser.open(client.authorizeUrl("client_id", "cli_unknown")).expect("That did not work");
    }

    @Test
    void oneSignInServesAllOfAnAppsClientsAndNoOtherApp() {
        RelyingParty notes = app.createClient();
        RelyingParty wiki = app.createClient();
        OIDCTokens first = notes.exchange(browser.open(notes.authorizeUrl()).signIn(email));
        OIDCTokens second = wiki.exchange(browser.open(wiki.authorizeUrl()));
        OIDCTokens renewed =
                wiki.exchange(browser.open(wiki.authorizeUrl("prompt", "login")).signIn(email));

        assertThat(List.of(
                        wiki.validate(second).getSessionID(),
                        wiki.validate(renewed).getSessionID()))
                .containsOnly(notes.validate(first).getSessionID());
        RelyingParty foreign = app.tenant().createApp().createClient();
        String stolenCookie =
                "latchkey_session=" + browser.cookie("latchkey_session").getValue();
        assertThat(app.http()
                        .with("Cookie", stolenCookie)
                        .get(foreign.authorizeUrl("prompt", "none"))
                        .header("Location"))
                .contains("login_required");
    }

    @Test
    void signingInAsSomeoneElseEndsTheBrowsersSessionAndFailsAHint() {
        RelyingParty client = app.createClient();
        OIDCTokens first = client.exchange(browser.open(client.authorizeUrl()).signIn(email));
        String other = app.createUser().text("email");
        client.exchange(
                browser.open(client.authorizeUrl("prompt", "select_account")).signIn(other));

        client.expectEnded(first);
        assertThat(errorOf(client, "prompt", "none", "id_token_hint", first.getIDTokenString()))
                .isEqualTo("login_required");
        assertThat(browser.open(client.authorizeUrl("id_token_hint", first.getIDTokenString()))
                        .signIn(other)
                        .result())
                .containsEntry("error", "login_required");
        assertThat(errorOf(client, "claims", "{\"id_token\":{\"acr\":{\"essential\":true,\"values\":[\"gold\"]}}}"))
                .isEqualTo("unmet_authentication_requirements");
    }

    @Test
    void consentIsAskedOnceForEachScopeAndCanBeWithdrawn() {
        RelyingParty client = app.createClient("first_party", false);
        Surfer.Tab question = browser.open(client.authorizeUrl("scope", "openid email offline_access"))
                .signIn(email)
                .expect("Allow Notes");
        assertThat(question.text()).contains("e-mail address", "client.example");
        assertThat(question.press("Deny").result())
                .containsEntry("error", "access_denied")
                .containsEntry("state", RelyingParty.STATE);
        assertThat(errorOf(client, "prompt", "none")).isEqualTo("consent_required");

        OIDCTokens tokens = client.exchange(question.press("Allow"));
        assertThat(Jwts.claims(tokens.getAccessToken().getValue()).getClaim("roles"))
                .isNull();
        Surfer.Tab unspent = browser.open(client.authorizeUrl("scope", "email openid"));
        browser.open(client.authorizeUrl("prompt", "consent")).expect("Allow Notes");
        assertThat(browser.open(client.authorizeUrl("claims", "{\"id_token\":{\"phone_number\":null}}"))
                        .text())
                .contains("phone number");

        Http me = app.signIn(email).me();
        assertThat(me.get("/consents").each("client_name")).containsExactly("Notes");
        me.delete("/consents/" + client.id()).expect(204);
        client.expectEnded(tokens);
        assertThat(RelyingParty.error(client.tryExchange(unspent.result(), RelyingParty.CALLBACK, null)))
                .isEqualTo("invalid_grant");
        browser.open(client.authorizeUrl()).expect("Allow Notes");
    }

    @Test
    void onlyAFirstPartyClientWithTheAccountScopeOpensMe() {
        RelyingParty own = app.createClient();
        RelyingParty stranger = app.createClient("first_party", false);
        Function<OIDCTokens, Answer> me =
                tokens -> app.api().bearer(tokens.getAccessToken().getValue()).get("/me");

        me.apply(own.signIn(email, "scope", "openid account")).expect(200);
        OIDCTokens plain = own.signIn(email);
        me.apply(plain).expectProblem(403, "insufficient_scope");
        app.refresh(plain.getRefreshToken().getValue()).expect(401);
        app.api().bearer(plain.getIDTokenString()).get("/me").expect(401);
        app.http().bearer(plain.getIDTokenString()).get("/oauth2/userinfo").expect(401);
        assertThat(errorOf(stranger, "scope", "openid account")).isEqualTo("invalid_scope");
        own.raw()
                .form(
                        "/token",
                        "grant_type",
                        "refresh_token",
                        "refresh_token",
                        app.signIn(email).refreshToken())
                .expectOAuthError(400, "invalid_grant");
    }
}
