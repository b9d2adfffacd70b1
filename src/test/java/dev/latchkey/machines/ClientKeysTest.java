package dev.latchkey.machines;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.support.Answer;
import dev.latchkey.support.ClientKey;
import dev.latchkey.support.Http;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ClientKeysTest extends ServerTest {
    private final ClientKey key = new ClientKey();

    private static String machine(TestApp app, String field, Object keys) {
        return app.createClient(
                        "token_endpoint_auth_method",
                        "private_key_jwt",
                        field,
                        keys,
                        "grant_types",
                        List.of("client_credentials"))
                .id();
    }

    @Test
    void anAssertionWorksOnceAndOnlyIfAllOfItIsRight() {
        TestApp app = newApp();
        String id = machine(app, "jwks", key.jwks());
        String assertion = key.assertion(id, app.issuer() + "/oauth2/token");
        assertThat(atOnce(4, i -> ClientKey.machineToken(app.http(), assertion).status()))
                .containsOnly(200, 401)
                .containsOnlyOnce(200);
        long now = TestClock.now().getEpochSecond();
        Stream.of(
                        new Object[] {"aud", "https://other.example"},
                        new Object[] {"aud", List.of(app.issuer(), "https://other.example")},
                        new Object[] {"iss", "other"},
                        new Object[] {"exp", null},
                        new Object[] {"exp", now - 90},
                        new Object[] {"exp", now + 86_400},
                        new Object[] {"nbf", now + 600},
                        new Object[] {"jti", null})
                .forEach(fault -> ClientKey.machineToken(app.http(), key.assertion(id, app.issuer(), fault))
                        .expectOAuthError(401, "invalid_client"));
        Stream.of(
                        new ClientKey().assertion(id, app.issuer()),
                        key.assertion(app.clientId(), app.issuer()),
                        "eyJhbGciOiJub25lIn0." + key.assertion(id, app.issuer()).split("\\.")[1] + ".")
                .forEach(forged -> ClientKey.machineToken(app.http(), forged).expectOAuthError(401, "invalid_client"));
        app.http()
                .form("/oauth2/token", "grant_type", "client_credentials", "client_id", id)
                .expectOAuthError(401, "invalid_client");
        app.manage()
                .post("/clients", "token_endpoint_auth_method", "private_key_jwt")
                .expectInvalid("jwks", "required");
        app.manage()
                .post("/clients", "jwks", Map.of("keys", List.of(Map.of("kty", "EC", "d", "AA"))))
                .expectInvalid("jwks", "private");
        app.manage()
                .post("/clients", "jwks", Map.of("keys", List.of(Map.of("kty", "EC"))))
                .expectInvalid("jwks", "signing key");
    }

    @Test
    void aKeySetMayHaveNoNumberThatIsHugeWhenWrittenOut() {
        Http manage = newApp().manage();
        Function<String, Answer> withNumber = number -> {
            ObjectNode jwks = new ObjectMapper().valueToTree(key.jwks());
            return manage.post("/clients", "jwks", jwks.put("note", new BigDecimal(number)));
        };

        withNumber.apply("1e9").expect(201);
        manage.get("/clients/" + withNumber.apply("1e-300").expect(201).text("client_id"))
                .expect(200);
        withNumber.apply("1e100000").expectInvalid("jwks", "JWK Set");
        withNumber.apply("1e2000").expectInvalid("jwks", "JWK Set");
    }

    @Test
    void aPublishedKeySetIsCachedAndFollowsARotation() {
        try (StandIn site = new StandIn().on("/keys", request -> StandIn.Reply.json(200, key.jwks()))) {
            TestApp app = newApp();
            String id = machine(app, "jwks_uri", site.url("/keys"));
            atOnce(
                    12,
                    i -> ClientKey.machineToken(app.http(), key.assertion(id, app.issuer()))
                            .expect(200));
            assertThat(site.requests("/keys")).hasSize(1);
            ClientKey next = new ClientKey();
            site.on("/keys", request -> StandIn.Reply.json(200, next.jwks()));
            TestClock.advance(Duration.ofSeconds(6));
            ClientKey.machineToken(app.http(), next.assertion(id, app.issuer())).expect(200);
            ClientKey.machineToken(app.http(), key.assertion(id, app.issuer())).expect(401);
            site.on("/keys", request -> StandIn.Reply.status(503));
            TestClock.advance(Duration.ofSeconds(6));
            ClientKey.machineToken(app.http(), key.assertion(id, app.issuer())).expect(401);
            ClientKey.machineToken(app.http(), next.assertion(id, app.issuer())).expect(200);
            app.manage()
                    .post("/clients", "jwks_uri", "https://127.0.0.2/keys")
                    .expectInvalid("jwks_uri", "public address");
        }
    }

    @Test
    void accountCredentialsCanHaveAKeyAndBindTheirTokens() {
        Tenant tenant = newTenant();
        Answer credential = tenant.api()
                .post("/credentials", "name", "Agent", "scopes", List.of("apps:read"), "jwks", key.jwks())
                .expect(201);
        assertThat(credential.text("client_secret")).isNull();
        String issuer = tenant.platform().issuer();
        String token = ClientKey.machineToken(
                        tenant.platform().http().with("DPoP", key.proof("POST", issuer + "/oauth2/token")),
                        key.assertion(credential.text("client_id"), issuer))
                .expect(200)
                .text("access_token");
        tenant.api().bearer(token).get("/apps").expect(401);
        key.presenting(tenant.api(), token, TestServer.url + "/v1/apps")
                .get("/apps")
                .expect(200);
        tenant.api()
                .json("PUT", "/credentials/" + credential.text("id") + "/keys", "jwks", new ClientKey().jwks())
                .expect(200);
        ClientKey.machineToken(tenant.platform().http(), key.assertion(credential.text("client_id"), issuer))
                .expect(401);
    }

    @Test
    void aProofWorksOnceForItsOwnRequestAndKey() {
        // Within the window for reuse, a token that a refusal had spent would work as well.
        TestApp app = newApp("refresh_reuse_seconds", 0);
        RelyingParty client = app.createClient("token_endpoint_auth_method", "none");
        String endpoint = app.issuer() + "/oauth2/token";
        String verifier = "v".repeat(43);
        String code = new Surfer()
                .open(client.authorizeUrl(
                        "code_challenge",
                        Digest.of(verifier).value(),
                        "code_challenge_method",
                        "S256",
                        "dpop_jkt",
                        key.thumbprint()))
                .signIn(app.createUser().text("email"))
                .result()
                .get("code");
        Function<String, Answer> redeem = proof -> client.raw()
                .with("DPoP", proof)
                .form(
                        "/token",
                        "grant_type",
                        "authorization_code",
                        "code",
                        code,
                        "redirect_uri",
                        RelyingParty.CALLBACK,
                        "code_verifier",
                        verifier);
        Stream.of(
                        key.proof("GET", endpoint),
                        key.proof("POST", app.issuer()),
                        key.proof("POST", endpoint, "iat", 1),
                        key.proof("POST", endpoint, "jti", null),
                        key.assertion("a", "b", "htm", "POST", "htu", endpoint),
                        "x")
                .forEach(proof -> redeem.apply(proof).expectOAuthError(400, "invalid_dpop_proof"));
        redeem.apply(new ClientKey().proof("POST", endpoint)).expectOAuthError(400, "invalid_grant");
        String proof = key.proof("POST", endpoint);
        Answer tokens = redeem.apply(proof).expect(200);
        Function<Http, Answer> refresh = http ->
                http.form("/token", "grant_type", "refresh_token", "refresh_token", tokens.text("refresh_token"));
        refresh.apply(client.raw().with("DPoP", proof)).expectOAuthError(400, "invalid_dpop_proof");
        refresh.apply(client.raw()).expect(400);
        refresh.apply(client.raw().with("DPoP", new ClientKey().proof("POST", endpoint)))
                .expect(400);
        String token = refresh.apply(client.raw().with("DPoP", key.proof("POST", endpoint)))
                .expect(200)
                .text("access_token");
        String userInfo = app.issuer() + "/oauth2/userinfo";
        Http once = key.presenting(app.http(), token, userInfo);
        once.get(userInfo).expect(200);
        assertThat(once.get(userInfo).expect(401).header("WWW-Authenticate")).startsWith("DPoP");
        once.with("DPoP", key.proof("GET", userInfo)).get(userInfo).expect(401);
        new ClientKey().presenting(app.http(), token, userInfo).get(userInfo).expect(401);
        app.http().form("/oauth2/userinfo", "access_token", token).expect(401);
        app.createClient("dpop_bound_access_tokens", true, "grant_types", List.of("client_credentials"))
                .raw()
                .form("/token", "grant_type", "client_credentials")
                .expectOAuthError(400, "invalid_dpop_proof");
    }

    @Test
    void aRefreshTokenIsBoundFromItsFirstProofOn() {
        TestApp app = newApp();
        RelyingParty client = app.createClient("token_endpoint_auth_method", "none");
        CodeVerifier verifier = new CodeVerifier();
        Surfer.Tab returned = new Surfer()
                .open(client.authorizeUrl(
                        "code_challenge", Digest.of(verifier.getValue()).value(), "code_challenge_method", "S256"))
                .signIn(app.createUser().text("email"));
        String bound = client.raw()
                .with("DPoP", key.proof("POST", app.issuer() + "/oauth2/token"))
                .form(
                        "/token",
                        "grant_type",
                        "refresh_token",
                        "refresh_token",
                        RelyingParty.tokens(client.tryExchange(returned.result(), RelyingParty.CALLBACK, verifier))
                                .getRefreshToken())
                .expect(200)
                .text("refresh_token");
        client.raw()
                .form("/token", "grant_type", "refresh_token", "refresh_token", bound)
                .expectOAuthError(400, "invalid_dpop_proof");
    }

    @Test
    void aPushedRequestWorksOnceAndCannotBeAltered() {
        TestApp app = newApp();
        RelyingParty client = app.createClient("first_party", false, "require_pushed_authorization_requests", true);
        Supplier<String> push = () -> app.issuer() + "/oauth2/authorize?"
                + Http.query(
                        "client_id",
                        client.id(),
                        "state",
                        "forged",
                        "request_uri",
                        client.raw()
                                .form(
                                        "/par",
                                        "response_type",
                                        "code",
                                        "redirect_uri",
                                        RelyingParty.CALLBACK,
                                        "state",
                                        "pushed",
                                        "prompt",
                                        "login")
                                .expect(201)
                                .text("request_uri"));
        Surfer browser = new Surfer();
        assertThat(browser.open(client.authorizeUrl()).result()).containsEntry("error", "invalid_request");
        String url = push.get();
        Surfer.Tab consent =
                browser.open(url).signIn(app.createUser().text("email")).reload();
        Stream.of(browser.open(url), new Surfer().open(url), new Surfer().open(consent.url()))
                .forEach(replay -> assertThat(replay.text()).contains("was used"));
        assertThat(consent.press("Allow").result())
                .containsEntry("state", "pushed")
                .containsKey("code");
        assertThat(consent.press("Allow").text()).contains("was used");
        String late = push.get();
        TestClock.advance(Duration.ofSeconds(91));
        assertThat(browser.open(late).text()).contains("has expired");
        client.raw()
                .form("/par", "response_type", "code", "redirect_uri", "https://other.example/")
                .expectOAuthError(400, "invalid_request");
        app.http().form("/oauth2/par", "client_id", client.id()).expectOAuthError(401, "invalid_client");
    }
}
