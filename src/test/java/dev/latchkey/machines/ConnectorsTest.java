package dev.latchkey.machines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Http;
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
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What clients that describe themselves send, which is the same to every server. */
@QuarkusTest
class ConnectorsTest extends ServerTest {
    private static final String SERVER = "https://mcp.example/mcp";
    private static final List<String> GRANTS =
            List.of("authorization_code", "refresh_token", "client_credentials", DeviceGrantTest.GRANT);

    private final Surfer browser = new Surfer();
    private TestApp app;
    private String everyScope;

    @BeforeEach
    void signIn() {
        app = newApp("dynamic_registration", true);
        app.manage()
                .post("/resources", "uri", SERVER, "scopes", List.of("mcp:tools"))
                .expect(201);
        browser.open(app.issuer() + "/sign-in").signIn(app.createUser().text("email"));
        everyScope = app.createClient().provider().getScopes().toString();
    }

    private Answer register(Object... fields) {
        Stream<Object> usual = Stream.of("redirect_uris", List.of(RelyingParty.CALLBACK), "grant_types", GRANTS);
        return app.http()
                .post(
                        "/oauth2/register",
                        Stream.concat(usual, Arrays.stream(fields)).toArray());
    }

    private RelyingParty connector(Object... fields) {
        Answer made = register(fields).expect(201);
        return new RelyingParty(app.issuer(), made.text("client_id"), made.text("client_secret"));
    }

    private OIDCTokens connect(RelyingParty client, String scope, String resource) {
        return client.exchange(
                browser.open(client.authorizeUrl("scope", scope, "resource", resource, "prompt", "consent"))
                        .press("Allow"));
    }

    private static List<String> scopesOf(OIDCTokens tokens) {
        return tokens.getAccessToken().getScope().toStringList();
    }

    @Test
    void askingForEverySupportedScopeGivesTheResourcesAndNeverAccount() {
        RelyingParty client = connector("scope", everyScope);

        OIDCTokens tokens = connect(client, everyScope, SERVER);

        OIDCTokens refreshed =
                RelyingParty.tokens(client.request(new RefreshTokenGrant(tokens.getRefreshToken()), everyScope));
        assertThat(scopesOf(tokens))
                .contains("mcp:tools", "email")
                .doesNotContain("account")
                .isEqualTo(scopesOf(refreshed));
        assertThat(scopesOf(connect(client, "claudeai", SERVER))).containsExactly("mcp:tools");
        app.api()
                .bearer(connect(client, everyScope, null).getAccessToken().getValue())
                .get("/me")
                .expect(403);
        assertThat(browser.open(client.authorizeUrl("scope", "account")).result())
                .containsEntry("error", "invalid_scope");
    }

    @Test
    void namingNoneOfAResourcesScopesImpliesOnlyThoseThatWereRegistered() {
        String other = "https://other.example/mcp";
        app.manage()
                .post("/resources", "uri", other, "scopes", List.of("notes:read", "notes:admin"))
                .expect(201);
        assertThat(scopesOf(connect(connector("scope", "notes:read"), "openid email", other)))
                .contains("notes:read")
                .doesNotContain("notes:admin");
    }

    @Test
    void theSameHoldsForPushedRequestsDevicesAndMachines() {
        RelyingParty client = connector("scope", "mcp:tools");
        Http own = client.raw();

        String pushed = own.form(
                        "/par",
                        "response_type",
                        "code",
                        "redirect_uri",
                        RelyingParty.CALLBACK,
                        "scope",
                        everyScope,
                        "resource",
                        SERVER)
                .expect(201)
                .text("request_uri");
        OIDCTokens tokens = client.exchange(
                browser.open(client.authorizeUrl("request_uri", pushed)).press("Allow"));
        Answer device =
                own.form("/device", "scope", everyScope, "resource", SERVER).expect(200);
        browser.open(device.text("verification_uri_complete")).press("Continue").press("Allow");
        app.manage().patch("/clients/" + client.id(), "approved", true).expect(200);
        Function<String, Answer> machine =
                scope -> own.form("/token", "grant_type", "client_credentials", "scope", scope, "resource", SERVER);

        assertThat(scopesOf(tokens)).contains("mcp:tools").doesNotContain("account");
        assertThat(own.form("/token", "grant_type", DeviceGrantTest.GRANT, "device_code", device.text("device_code"))
                        .text("scope"))
                .contains("mcp:tools")
                .doesNotContain("account");
        assertThat(Stream.of(everyScope, "mcp:tools admin").map(machine).map(reply -> reply.text("scope")))
                .containsOnly("mcp:tools");
        machine.apply("admin").expectOAuthError(400, "invalid_scope");
    }

    @Test
    void andForAClientWithAMetadataDocument() {
        try (StandIn site = new StandIn()) {
            String id = site.url("/client.json");
            Map<String, Object> document = Http.map(
                    "client_id",
                    id,
                    "client_name",
                    "Editor",
                    "redirect_uris",
                    List.of(RelyingParty.CALLBACK),
                    "grant_types",
                    GRANTS,
                    "response_types",
                    List.of("code", "token"),
                    "scope",
                    "mcp:tools");
            site.on("/client.json", request -> StandIn.Reply.json(200, document));
            RelyingParty client = new RelyingParty(app.issuer(), id, null);
            CodeVerifier verifier = new CodeVerifier();

            Surfer.Tab consent = browser.open(client.authorizeUrl(
                    "scope",
                    "openid email account",
                    "resource",
                    SERVER,
                    "code_challenge",
                    Digest.of(verifier.getValue()).value(),
                    "code_challenge_method",
                    "S256"));

            OIDCTokens tokens = RelyingParty.tokens(
                    client.tryExchange(consent.press("Allow").result(), RelyingParty.CALLBACK, verifier));
            assertThat(scopesOf(tokens)).containsExactly("openid", "email", "mcp:tools");
            RelyingParty.tokens(client.refresh(tokens.getRefreshToken()));
        }
    }

    @Test
    void aTenantsClientMayAskForEveryScopeAtAResource() {
        assertThat(scopesOf(connect(app.createClient("first_party", false), everyScope + " mcp:tools", SERVER)))
                .contains("mcp:tools")
                .doesNotContain("account");
    }

    @Test
    void theRefreshGrantBringsARefreshTokenThatEndsWithTheSession() {
        RelyingParty client = connector();
        OIDCTokens tokens = connect(client, "mcp:tools", SERVER);
        assertThat(tokens.getRefreshToken()).isNotNull();
        assertThat(connect(connector("grant_types", null), "mcp:tools offline_access", SERVER)
                        .getRefreshToken())
                .isNull();

        TestClock.advance(Duration.ofMinutes(16));
        OIDCTokens later = RelyingParty.tokens(client.refresh(tokens.getRefreshToken()));

        assertThat(scopesOf(later)).containsExactly("mcp:tools");
        browser.open(client.logoutUrl()).press("Sign out");
        client.expectEnded(later);
    }

    @Test
    void itMayAskForMoreThanItRegistered() {
        RelyingParty client = connector("scope", "mcp:tools");
        assertThat(client.userInfo(connect(client, "mcp:tools openid email", SERVER)))
                .containsKey("email");
    }

    @Test
    void whatIsNotOfferedIsLeftOutOfARegistrationAndOfItsUpdate() {
        Map<String, Object> fields = Http.map(
                "redirect_uris",
                List.of(RelyingParty.CALLBACK),
                "token_endpoint_auth_method",
                "none",
                "grant_types",
                List.of(
                        "implicit",
                        "authorization_code",
                        "password",
                        "client_credentials",
                        "urn:ietf:params:oauth:grant-type:jwt-bearer"),
                "response_types",
                List.of("token", "code", "code id_token"),
                "logo_uri",
                "",
                "software_statement",
                "x");
        Supplier<Object[]> body = () -> fields.entrySet().stream()
                .flatMap(field -> Stream.of(field.getKey(), field.getValue()))
                .toArray();

        Answer made = register(body.get()).expect(201);
        fields.put("client_id", made.text("client_id"));
        Answer updated = Http.to(made.text("registration_client_uri"))
                .bearer(made.text("registration_access_token"))
                .json("PUT", "", body.get())
                .expect(200);

        assertThat(List.of(made, updated))
                .allSatisfy(reply -> assertThat(reply.body())
                        .contains("\"grant_types\":[\"authorization_code\"]", "\"response_types\":[\"code\"]")
                        .doesNotContain("logo_uri", "software_statement"));
        register("response_types", List.of("token")).expectOAuthError(400, "invalid_client_metadata");
    }

    @Test
    void itIsKeptWhileAConsentForItStands() {
        RelyingParty kept = connector();
        RelyingParty withdrawn = connector();
        kept.revoke(connect(kept, "openid offline_access", null).getRefreshToken());
        connect(withdrawn, "openid", null);
        database().column("DELETE FROM consents WHERE id = ?", withdrawn.id());

        TestClock.advance(Duration.ofDays(100));
        await().atMost(Duration.ofSeconds(60)).until(() -> {
            TestClock.advance(Duration.ofMinutes(1));
            return database().count("clients WHERE id = ?", withdrawn.id()) == 0;
        });

        browser.open(kept.authorizeUrl()).expect("Sign in");
    }
}
