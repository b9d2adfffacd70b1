package dev.latchkey.oidc;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.crypto.Ed25519Verifier;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.OctetKeyPair;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.oauth2.sdk.ResourceOwnerPasswordCredentialsGrant;
import com.nimbusds.oauth2.sdk.TokenResponse;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.token.AccessToken;
import com.nimbusds.oauth2.sdk.token.BearerAccessToken;
import com.nimbusds.openid.connect.sdk.claims.AccessTokenHash;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class TokenLifecycleTest extends ServerTest {
    private TestApp app;
    private RelyingParty client;
    private Answer user;
    private String email;

    @BeforeEach
    void register() {
        app = newApp();
        client = app.createClient(
                "grant_types",
                List.of("authorization_code", "refresh_token", "client_credentials", "password"),
                "scope",
                "openid email roles reports:read");
        user = app.createUser("roles", List.of("admin"));
        email = user.text("email");
    }

    private static TokenResponse byPassword(RelyingParty client, String email, String password) {
        return client.request(new ResourceOwnerPasswordCredentialsGrant(email, new Secret(password)), "openid");
    }

    @Test
    void twoTabsOfOneClientAreTwoFamiliesAndReuseEndsOnlyOne() {
        Surfer browser = new Surfer();
        OIDCTokens one = client.exchange(browser.open(client.authorizeUrl()).signIn(email));
        OIDCTokens two = client.exchange(browser.open(client.authorizeUrl()));
        OIDCTokens successor = RelyingParty.tokens(client.refresh(one.getRefreshToken()));
        TestClock.advance(Duration.ofSeconds(11));

        assertThat(RelyingParty.error(client.refresh(one.getRefreshToken()))).isEqualTo("invalid_grant");
        client.expectEnded(successor);
        client.userInfo(RelyingParty.tokens(client.refresh(two.getRefreshToken())));
    }

    @Test
    void aRefreshMayNarrowTheScopesButNotWidenThem() {
        // Within the window for reuse, a token that the refusal had spent would work as well.
        app.manage().patch("", "refresh_reuse_seconds", 0).expect(200);
        OIDCTokens full = client.signIn(email, "scope", "openid email");
        assertThat(RelyingParty.error(client.request(new RefreshTokenGrant(full.getRefreshToken()), "openid roles")))
                .isEqualTo("invalid_scope");
        OIDCTokens narrow =
                RelyingParty.tokens(client.request(new RefreshTokenGrant(full.getRefreshToken()), "openid"));

        assertThat(client.userInfo(narrow)).containsOnlyKeys("sub");
        assertThat(client.userInfo(RelyingParty.tokens(client.refresh(narrow.getRefreshToken()))))
                .containsKey("email");
    }

    @Test
    void userInfoFollowsTheUserAtOnce() {
        OIDCTokens tokens = client.signIn(email, "scope", "openid roles groups");
        assertThat(client.userInfo(tokens)).containsEntry("roles", List.of("admin"));
        app.manage().patch("/users/" + user.text("id"), "roles", List.of());
        assertThat(client.userInfo(tokens)).containsEntry("roles", List.of());

        app.manage().patch("/users/" + user.text("id"), "banned", true);
        client.expectEnded(tokens);
        assertThat(client.introspect(tokens.getAccessToken()).toJSONObject()).isEqualTo(Map.of("active", false));
        assertThat(app.http().get("/oauth2/userinfo").expect(401).header("WWW-Authenticate"))
                .isEqualTo("Bearer");
    }

    @Test
    void introspectionDescribesLiveTokensOfItsOwnAppToConfidentialClients() {
        OIDCTokens tokens = client.signIn(email);
        RelyingParty api = app.createClient();

        assertThat(api.introspect(tokens.getAccessToken()).toJSONObject())
                .containsAllEntriesOf(
                        Map.of("active", true, "sub", user.text("id"), "client_id", client.id(), "scope", "openid"));
        assertThat(client.introspect(tokens.getRefreshToken()).isActive()).isTrue();
        assertThat(api.introspect(tokens.getRefreshToken()).isActive()).isFalse();
        client.refresh(tokens.getRefreshToken());
        assertThat(client.introspect(tokens.getRefreshToken()).isActive()).isFalse();
        assertThat(api.introspect(new BearerAccessToken(tokens.getIDTokenString()))
                        .isActive())
                .isFalse();
        assertThat(app.tenant()
                        .createApp()
                        .createClient()
                        .introspect(tokens.getAccessToken())
                        .isActive())
                .isFalse();
        app.createClient("token_endpoint_auth_method", "none")
                .raw()
                .form("/introspect", "token", tokens.getAccessToken())
                .expectOAuthError(401, "invalid_client");
    }

    @Test
    void aClientRevokesItsOwnTokensOnly() {
        OIDCTokens tokens = client.signIn(email);
        AccessToken machine = RelyingParty.tokens(client.request(new ClientCredentialsGrant(), "reports:read"))
                .getAccessToken();
        RelyingParty other = app.createClient();
        assertThat(List.of(other.revoke(tokens.getAccessToken()), other.revoke(tokens.getRefreshToken())))
                .containsOnly(400);
        assertThat(client.revoke(new BearerAccessToken("nonsense"))).isEqualTo(200);

        for (AccessToken token : List.of(tokens.getAccessToken(), machine)) {
            assertThat(client.introspect(token).isActive()).isTrue();
            assertThat(client.revoke(token)).isEqualTo(200);
            assertThat(client.introspect(token).isActive()).isFalse();
        }
        OIDCTokens next = RelyingParty.tokens(client.refresh(tokens.getRefreshToken()));
        client.userInfo(next);
        client.revoke(next.getRefreshToken());
        client.expectEnded(next);
    }

    @Test
    void thePasswordGrantIsForListedFirstPartyClientsAndSkipsNoStep() {
        assertThat(client.validate(RelyingParty.tokens(byPassword(client, email, PASSWORD)), JWSAlgorithm.ES256, null)
                        .getSubject()
                        .getValue())
                .isEqualTo(user.text("id"));
        for (String barred : List.of(
                newEmail(),
                app.createUser("email_verified", false).text("email"),
                app.createUser("banned", true).text("email"))) {
            assertThat(RelyingParty.error(byPassword(client, barred, PASSWORD))).isEqualTo("invalid_grant");
        }
        assertThat(RelyingParty.error(byPassword(app.createClient(), email, PASSWORD)))
                .isEqualTo("unauthorized_client");
        app.manage().patch("/clients/" + client.id(), "first_party", false).expectInvalid("grant_types", "first-party");
    }

    @Test
    void aClientHasItsOwnLifetimesAndClaims() {
        RelyingParty brief = app.createClient(
                "access_token_seconds",
                30,
                "id_token_seconds",
                40,
                "refresh_token_seconds",
                50,
                "id_token_user_claims",
                true);
        TestClock.stop();
        OIDCTokens tokens = brief.signIn(email, "scope", "openid email");

        assertThat(tokens.getAccessToken().getLifetime()).isEqualTo(30);
        assertThat(brief.validate(tokens).getExpirationTime().toInstant())
                .isEqualTo(TestClock.now().plusSeconds(40));
        assertThat(brief.validate(tokens).getClaim("email")).isEqualTo(email);
        TestClock.advance(Duration.ofSeconds(49));
        OIDCTokens last = RelyingParty.tokens(brief.refresh(tokens.getRefreshToken()));
        TestClock.advance(Duration.ofSeconds(1));
        assertThat(RelyingParty.error(brief.refresh(last.getRefreshToken()))).isEqualTo("invalid_grant");
    }

    @Test
    void idTokensCanBeSignedWithEd25519() throws Exception {
        RelyingParty edwards = app.createClient("id_token_signed_response_alg", "EdDSA");
        OIDCTokens tokens = edwards.signIn(email);
        SignedJWT idToken = (SignedJWT) tokens.getIDToken();
        OctetKeyPair key = JWKSet.parse(app.http().get("/.well-known/jwks.json").body())
                .getKeyByKeyId(idToken.getHeader().getKeyID())
                .toOctetKeyPair();

        assertThat(idToken.verify(new Ed25519Verifier(key))).isTrue();
        assertThat(idToken.getJWTClaimsSet().getClaim("at_hash"))
                .isEqualTo(AccessTokenHash.compute(tokens.getAccessToken(), JWSAlgorithm.EdDSA, Curve.Ed25519)
                        .getValue());
    }

    @Test
    void aNewAccessTokenAlgorithmSignsOnlyOnceCachesHaveItsKey() throws Exception {
        Function<TestApp, String> algorithm = of ->
                RelyingParty.unchecked(() -> SignedJWT.parse(of.machineToken().text("access_token"))
                        .getHeader()
                        .getAlgorithm()
                        .getName());
        assertThat(algorithm.apply(app.tenant().createApp("access_token_alg", "RS256")))
                .isEqualTo("RS256");

        app.manage().patch("", "access_token_alg", "RS256").expect(200);
        assertThat(app.http().get("/.well-known/jwks.json").json().findValuesAsText("alg"))
                .filteredOn("RS256"::equals)
                .hasSize(3);
        assertThat(algorithm.apply(app)).isEqualTo("ES256");
        TestClock.advance(Duration.ofSeconds(301));
        assertThat(algorithm.apply(app)).isEqualTo("RS256");
        Jwts.verify(app, app.signIn(email).accessToken());
    }

    @Test
    void aLogoutNoticeIsRetriedAndReachesEveryClientOfTheSession() {
        AtomicInteger tries = new AtomicInteger();
        try (StandIn receiver = new StandIn()
                .on("/flaky", request -> StandIn.Reply.status(tries.incrementAndGet() == 1 ? 503 : 204))
                .on("/steady", request -> StandIn.Reply.status(200))) {
            Surfer browser = new Surfer();
            browser.open(app.issuer() + "/sign-in").signIn(email);
            app.createClient("backchannel_logout_uri", receiver.url("/unused"));
            for (String path : List.of("/flaky", "/steady")) {
                RelyingParty joined = app.createClient("backchannel_logout_uri", receiver.url(path));
                joined.exchange(browser.open(joined.authorizeUrl()));
            }
            app.manage().delete("/users/" + user.text("id")).expect(204);

            receiver.awaitRequests("/flaky", 2);
            assertThat(receiver.requests("/steady")).hasSize(1);
            assertThat(receiver.requests("/unused")).isEmpty();
        }
    }
}
