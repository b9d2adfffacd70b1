package dev.latchkey.machines;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ResourcesTest extends ServerTest {
    private static final String NOTES = "https://notes.example/api";
    private static final String FILES = "https://files.example";
    private static final String EXCHANGE = "urn:ietf:params:oauth:grant-type:token-exchange";

    private TestApp app;
    private Device user;
    private String notes;

    @BeforeEach
    void addResources() {
        app = newApp();
        user = app.signUp();
        notes = app.manage()
                .post("/resources", "uri", NOTES, "scopes", List.of("read", "write"))
                .expect(201)
                .text("id");
        app.manage().post("/resources", "uri", FILES, "scopes", List.of("read")).expect(201);
    }

    private static Answer exchange(RelyingParty actor, String token, String scope, String resource) {
        return actor.raw()
                .form(
                        "/token",
                        "grant_type",
                        EXCHANGE,
                        "subject_token",
                        token,
                        "subject_token_type",
                        "urn:ietf:params:oauth:token-type:access_token",
                        "scope",
                        scope,
                        "resource",
                        resource);
    }

    @Test
    void aGrantStaysWithItsResourcesAndEachNeedsItsOwnConsent() {
        RelyingParty client = app.createClient("first_party", false);
        Surfer.Tab returned = new Surfer()
                .open(client.authorizeUrl("resource", "HTTPS://NOTES.example/api", "scope", "read offline_access"))
                .signIn(user.email())
                .press("Allow");
        OIDCTokens tokens = client.exchange(returned);
        assertThat(Jwts.claims(tokens.getAccessToken().getValue()).getAudience())
                .containsExactly(NOTES);
        Function<String, Answer> refresh = resource -> client.raw()
                .form(
                        "/token",
                        "grant_type",
                        "refresh_token",
                        "refresh_token",
                        tokens.getRefreshToken(),
                        "resource",
                        resource);
        refresh.apply(FILES).expectOAuthError(400, "invalid_target");
        assertThat(Jwts.claims(refresh.apply(null).text("access_token")).getAudience())
                .containsExactly(NOTES);
        returned.surfer()
                .open(client.authorizeUrl("resource", FILES + "/", "scope", "read"))
                .expect("Allow Notes?");
        assertThat(returned.surfer()
                        .open(client.authorizeUrl("resource", FILES, "scope", "write"))
                        .result())
                .containsEntry("error", "invalid_scope");
        assertThat(returned.surfer()
                        .open(client.authorizeUrl("resource", "https://unknown.example"))
                        .result())
                .containsEntry("error", "invalid_target");
        assertThat(user.me().get("/consents").text("data.0.scope")).isEqualTo("read offline_access");
        app.manage().delete("/resources/" + notes).expect(204);
        refresh.apply(null).expectOAuthError(400, "invalid_grant");
        app.manage().post("/resources", "uri", FILES + ":443/").expectProblem(409, "resource_taken");
        app.manage().post("/resources", "uri", FILES + "#x").expectInvalid("uri", "fragment");
    }

    @Test
    void consentAtOneResourceSaysNothingAboutAnother() {
        RelyingParty client = app.createClient(
                "first_party", false, "scope", "read write", "grant_types", List.of("authorization_code", EXCHANGE));
        Surfer.Tab returned = new Surfer()
                .open(client.authorizeUrl("scope", "write"))
                .signIn(user.email())
                .press("Allow");
        exchange(client, client.exchange(returned).getAccessToken().getValue(), "write", NOTES)
                .expectOAuthError(400, "invalid_target");
        returned.surfer()
                .open(client.authorizeUrl("resource", FILES, "scope", "read"))
                .press("Allow");
        returned.surfer()
                .open(client.authorizeUrl("resource", NOTES, "scope", "write"))
                .press("Allow");
        assertThat(returned.surfer()
                        .open(client.authorizeUrl("resource", NOTES, "scope", "read", "prompt", "none"))
                        .result())
                .containsEntry("error", "consent_required");
    }

    @Test
    void aMachineGetsOnlyTheScopesThatItLists() {
        Http partner = app.createClient(
                        "first_party", false, "scope", "write", "grant_types", List.of("client_credentials"))
                .raw();
        assertThat(Jwts.claims(partner.form("/token", "grant_type", "client_credentials", "resource", NOTES)
                                .text("access_token"))
                        .getClaims())
                .containsEntry("aud", List.of(NOTES))
                .containsEntry("scope", "write");
        partner.form("/token", "grant_type", "client_credentials", "resource", NOTES, "scope", "read")
                .expectOAuthError(400, "invalid_scope");
        partner.form("/token", "grant_type", "client_credentials", "resource", FILES)
                .expectOAuthError(400, "invalid_target");
    }

    @Test
    void anExchangeOnlyNarrowsAndEndsWithTheSession() {
        RelyingParty actor = app.createClient("grant_types", List.of(EXCHANGE));
        RelyingParty next = app.createClient("grant_types", List.of(EXCHANGE), "first_party", false);
        String subject = app.createClient()
                .signIn(user.email(), "resource", NOTES, "scope", "openid read write")
                .getAccessToken()
                .getValue();
        Answer first = exchange(actor, subject, "read", null).expect(200);
        assertThat(first.text("issued_token_type")).endsWith("access_token");
        assertThat(first.text("refresh_token")).isNull();
        String token = exchange(next, first.text("access_token"), null, NOTES)
                .expect(200)
                .text("access_token");
        assertThat(Jwts.claims(token).getClaims())
                .containsEntry("sub", user.userId())
                .containsEntry("scope", "read")
                .containsEntry("aud", List.of(NOTES))
                .containsEntry("act", Map.of("sub", next.id(), "act", Map.of("sub", actor.id())));
        assertThat(Jwts.claims(token).getExpirationTime())
                .isBefore(Jwts.claims(subject).getExpirationTime());
        exchange(next, token, "write", null).expectOAuthError(400, "invalid_scope");
        exchange(next, token, null, FILES).expectOAuthError(400, "invalid_target");
        exchange(app.createClient(), subject, null, null).expectOAuthError(400, "unauthorized_client");
        Stream.of(
                        app.machineToken().text("access_token"),
                        user.refreshToken(),
                        newApp().signUp().accessToken())
                .forEach(other -> exchange(actor, other, null, null).expectOAuthError(400, "invalid_request"));
        assertThat(actor.raw().form("/introspect", "token", token).text("active"))
                .isEqualTo("true");
        user.me().delete("/sessions").expect(204);
        assertThat(actor.raw().form("/introspect", "token", token).text("active"))
                .isEqualTo("false");
        exchange(actor, subject, null, null).expect(400);
    }

    @Test
    void anExchangedTokenNeverManagesTheAccountAndEndsWithItsActor() {
        RelyingParty actor = app.createClient("grant_types", List.of(EXCHANGE));
        exchange(actor, user.accessToken(), "account", null).expectOAuthError(400, "invalid_scope");
        String token =
                exchange(actor, user.accessToken(), null, null).expect(200).text("access_token");
        app.api().bearer(token).get("/me").expect(403);
        app.http().bearer(token).get("/oauth2/userinfo").expect(403);
        app.manage().delete("/clients/" + actor.id()).expect(204);
        app.http().bearer(token).get("/oauth2/userinfo").expect(401);
    }
}
