package dev.latchkey.social;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.PlainObject;
import com.nimbusds.jose.crypto.MACSigner;
import dev.latchkey.support.Http;
import dev.latchkey.support.OidcProvider;
import dev.latchkey.support.ProviderKey;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.StandIn.Reply;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import dev.latchkey.support.TestServer;
import dev.latchkey.support.Vendors;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The replies and the quirks of providers that are not built in. */
@QuarkusTest
class AnyIssuerTest extends ServerTest {
    private static final String SIGNED_IN = "Your account";
    private static final String ASKS_FOR_CODE = "Check your e-mail";
    private static final String REFUSED = "did not confirm";

    private StandIn server;
    private OidcProvider provider;
    private TestApp app;

    @BeforeEach
    void connect() {
        server = new StandIn();
        provider = new OidcProvider(server);
        app = newApp();
        provider.connect(app).expect(200);
    }

    @AfterEach
    void stop() {
        server.close();
    }

    private Surfer.Tab visit(Map<String, Object> idToken, Object... userInfo) {
        provider.idToken = idToken;
        provider.userInfo = () -> Reply.json(200, provider.claims(userInfo));
        return provider.visit(app);
    }

    private Surfer.Tab visitVerified(Object... claims) {
        Map<String, Object> idToken = Http.map("email", newEmail(), "email_verified", true, "name", "Ada Lee");
        idToken.putAll(Http.map(claims));
        return visit(idToken);
    }

    private Surfer.Tab visitWithSignedUserInfo(Function<Map<String, Object>, String> signer, Object... claims) {
        provider.userInfo = () -> {
            Map<String, Object> all = provider.claims("email", newEmail(), "email_verified", true);
            all.putAll(Http.map(claims));
            return new Reply(200, Map.of("Content-Type", "application/jwt; charset=UTF-8"), signer.apply(all) + "\n");
        };
        return provider.visit(app);
    }

    private static Function<Map<String, Object>, String> macWith(String secret) {
        return claims ->
                ProviderKey.sign(claims, JWSAlgorithm.HS256, RelyingParty.unchecked(() -> new MACSigner(secret)));
    }

    @Test
    void userInfoSuppliesWhatTheIdTokenLacks() {
        String email = app.createUser().text("email");
        assertThat(visit(
                                Map.of("email", email, "name", "Ada"),
                                "email",
                                email.toUpperCase(Locale.ROOT),
                                "email_verified",
                                true)
                        .expect(SIGNED_IN)
                        .text())
                .contains(email);
        assertThat(visit(Map.of("name", "Zoé Müller"), "email", newEmail(), "email_verified", "true")
                        .expect(SIGNED_IN)
                        .text())
                .contains("Zoé Müller");
        assertThat(visit(Map.of("email", newEmail(), "email_verified", "True"), "name", "Ida Öberg")
                        .expect(SIGNED_IN)
                        .text())
                .contains("Ida Öberg");

        int asked = provider.requests("userinfo").size();
        visitVerified().expect(SIGNED_IN);
        assertThat(provider.requests("userinfo")).hasSize(asked);
    }

    @Test
    void aVerdictCountsOnlyForItsOwnAddressAndSubject() {
        Supplier<String> taken = () -> app.createUser("password", null).text("email");
        visit(Map.of("email", taken.get()), "email", newEmail(), "email_verified", true)
                .expect(ASKS_FOR_CODE);
        visit(Map.of("email", taken.get()), "email_verified", true).expect(ASKS_FOR_CODE);
        visit(Map.of("email_verified", true), "email", taken.get()).expect(ASKS_FOR_CODE);
        String email = taken.get();
        visit(Map.of("email", email, "email_verified", false), "email", email, "email_verified", true)
                .expect(ASKS_FOR_CODE);
        visit(Map.of("email", email), "email", email, "email_verified", "false").expect(ASKS_FOR_CODE);
        visit(Map.of("email", email), "email", email, "email_verified", true, "sub", "another")
                .expect(ASKS_FOR_CODE);
        assertThat(visit(Map.of(), "email", email, "email_verified", true, "sub", "another")
                        .text())
                .contains(REFUSED);
    }

    @Test
    void anOutageOfUserInfoStopsNobodyWhoseIdTokenHasAnAddress() {
        provider.userInfo = () -> Reply.status(503);
        assertThat(provider.visit(app).text()).contains("did not answer");
        provider.idToken = Map.of("email", newEmail(), "email_verified", true);
        provider.visit(app).expect(SIGNED_IN);
        provider.idToken = Map.of("email", newEmail());
        provider.visit(app).expect(ASKS_FOR_CODE);
    }

    @Test
    void signedUserInfoIsVerifiedAndRead() {
        visitWithSignedUserInfo(ProviderKey.OWN::sign).expect(SIGNED_IN);
        visitWithSignedUserInfo(ProviderKey.OWN::sign, "aud", List.of("api", Vendors.CLIENT_ID))
                .expect(SIGNED_IN);
        visitWithSignedUserInfo(ProviderKey.OWN::sign, "aud", null, "iss", null).expect(SIGNED_IN);
        visitWithSignedUserInfo(macWith(OidcProvider.SECRET)).expect(SIGNED_IN);
    }

    @Test
    void signedUserInfoThatIsWrongIsRefused() {
        long now = TestClock.now().getEpochSecond();
        assertThat(List.of(
                        visitWithSignedUserInfo(ProviderKey.FOREIGN::sign),
                        visitWithSignedUserInfo(macWith(OidcProvider.SECRET + "x")),
                        visitWithSignedUserInfo(claims -> new PlainObject(new Payload(claims)).serialize()),
                        visitWithSignedUserInfo(claims -> "<h1>Welcome</h1>"),
                        visitWithSignedUserInfo(ProviderKey.OWN::sign, "iss", "https://other.example"),
                        visitWithSignedUserInfo(ProviderKey.OWN::sign, "aud", "another"),
                        visitWithSignedUserInfo(ProviderKey.OWN::sign, "sub", "another"),
                        visitWithSignedUserInfo(ProviderKey.OWN::sign, "exp", now - 120)))
                .map(tab -> tab.text().contains(REFUSED))
                .containsOnly(true);
    }

    @Test
    void tokenRepliesComeInOtherShapes() {
        visitVerified("aud", List.of(Vendors.CLIENT_ID)).expect(SIGNED_IN);
        visitVerified("aud", List.of("api", Vendors.CLIENT_ID)).expect(SIGNED_IN);
        visitVerified("sub", 4711).expect(SIGNED_IN);
        assertThat(visitVerified("aud", List.of("api", Vendors.CLIENT_ID), "azp", "api")
                        .text())
                .contains(REFUSED);
        assertThat(visitVerified("aud", List.of("api", "another")).text()).contains(REFUSED);

        provider.signer = macWith(OidcProvider.SECRET + "x");
        assertThat(visitVerified().text()).contains(REFUSED);
        provider.signer = macWith(OidcProvider.SECRET);
        provider.tokenReply = tokens -> {
            tokens.putAll(
                    Http.map("token_type", "bearer", "expires_in", "3600", "scope", List.of("openid"), "error", null));
            return new Reply(
                    200,
                    Map.of("Content-Type", "application/json;charset=UTF-8"),
                    "\uFEFF" + Reply.json(200, tokens).body());
        };
        visitVerified().expect(SIGNED_IN);
    }

    @Test
    void aProviderLikeLinkedInWorksWithItsSettings() {
        provider.takesBasic = false;
        provider.takesPkce = false;
        provider.connect(app, "pkce", "off", "token_endpoint_auth_method", "client_secret_post")
                .expect(200);
        assertThat(visitVerified("nonce", null).text()).contains(REFUSED);

        provider.connect(app, "pkce", "off", "token_endpoint_auth_method", "client_secret_post", "nonce", "optional")
                .expect(200);
        visitVerified("nonce", null).expect(SIGNED_IN);
        assertThat(visitVerified("nonce", "another").text()).contains(REFUSED);
        assertThat(provider.requests("token")).allMatch(request -> request.header("Authorization") == null);
        assertThat(provider.requests("authorize"))
                .noneMatch(request -> request.query().contains("code_challenge"));
        assertThat(app.manage().get("/providers/corp").text("nonce")).isEqualTo("optional");

        provider.connect(app, "pkce", "plain").expectInvalid("pkce", "on, off");
        app.manage()
                .json("PUT", "/providers/google", "client_id", "x", "client_secret", "y", "nonce", "optional")
                .expectInvalid("nonce", "fixed for Google");
    }

    @Test
    void theSecretIsSentInTheFormWhenBasicIsRefused() {
        provider.takesBasic = false;
        visitVerified().expect(SIGNED_IN);
        assertThat(provider.requests("token").get(1).parameters()).containsKey("code_verifier");

        provider.connect(app, "token_endpoint_auth_method", "client_secret_basic")
                .expect(200);
        assertThat(visitVerified().text()).contains(REFUSED);
    }

    @Test
    void discoveryDecidesWhereItTells() {
        provider.takesBasic = false;
        provider.takesPkce = false;
        provider.discovery.put("token_endpoint_auth_methods_supported", List.of("client_secret_post"));
        provider.discovery.put("code_challenge_methods_supported", List.of("plain"));

        visitVerified().expect(SIGNED_IN);
        assertThat(provider.requests("token")).hasSize(1);
    }

    @Test
    void aVendorThatIsSetUpByItsIssuerKeepsItsAuthority() {
        provider = TestServer.vendors.issuerAt("");
        provider.connect(app).expect(200);
        visitVerified("email", app.createUser().text("email")).expect(ASKS_FOR_CODE);
        visitVerified("hd", "example.com", "iss", "accounts.google.com").expect(SIGNED_IN);

        provider = TestServer.vendors.issuerAt("/" + Vendors.DIRECTORY + "/v2.0");
        provider.connect(app).expect(200);
        visitVerified("tid", Vendors.DIRECTORY).expect(ASKS_FOR_CODE);
        visitVerified("tid", Vendors.DIRECTORY, "email_verified", null, "xms_edov", true)
                .expect(SIGNED_IN);
    }
}
