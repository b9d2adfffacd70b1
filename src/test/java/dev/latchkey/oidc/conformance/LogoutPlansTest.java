package dev.latchkey.oidc.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.openid.connect.sdk.claims.LogoutTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import com.nimbusds.openid.connect.sdk.validators.LogoutTokenValidator;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One test for each module of the OpenID Foundation's RP-initiated and back-channel logout plans, named after it. */
@QuarkusTest
class LogoutPlansTest extends ServerTest {
    private static final String AFTER = "https://client.example/bye";
    private static final String URI_PARAMETER = "post_logout_redirect_uri";
    private static final String STATE = "-._~:/?#[]@!$&'()*+,;= %";

    private final Surfer browser = new Surfer();
    private StandIn backChannel;
    private RelyingParty client;
    private OIDCTokens tokens;

    @BeforeEach
    void signIn() {
        backChannel = new StandIn().on("/logout", request -> StandIn.Reply.status(200));
        TestApp app = newApp();
        client = app.createClient(
                "post_logout_redirect_uris", List.of(AFTER), "backchannel_logout_uri", backChannel.url("/logout"));
        tokens = client.exchange(
                browser.open(client.authorizeUrl()).signIn(app.createUser().text("email")));
    }

    @AfterEach
    void stop() {
        backChannel.close();
    }

    private Surfer.Tab logOut(Object... changes) {
        return browser.open(client.logoutUrl(Stream.concat(
                        Stream.of("id_token_hint", tokens.getIDTokenString(), URI_PARAMETER, AFTER, "state", STATE),
                        Arrays.stream(changes))
                .toArray()));
    }

    private void expectSignedOut() {
        assertThat(browser.open(client.authorizeUrl("prompt", "none")).result())
                .containsEntry("error", "login_required");
        client.expectEnded(tokens);
    }

    private void expectRefused(Object... changes) {
        assertThat(logOut(changes).expect("Sign out of").text()).contains("has a fault");
        assertThat(browser.open(client.authorizeUrl("prompt", "none")).result()).containsKey("code");
    }

    @Test
    void discoveryEndpointVerification() {
        assertThat(client.provider().getEndSessionEndpointURI().toString())
                .startsWith(client.provider().getIssuer().getValue());
    }

    @Test
    void rpInitiatedLogout() {
        Surfer.Tab returned = logOut();
        assertThat(returned.url()).startsWith(AFTER + "?");
        assertThat(returned.result()).isEqualTo(Map.of("state", STATE));
        expectSignedOut();
    }

    @Test
    void badPostLogoutRedirectUri() {
        expectRefused(URI_PARAMETER, "https://client.example/other");
    }

    @Test
    void queryAddedToPostLogoutRedirectUri() {
        expectRefused(URI_PARAMETER, AFTER + "?foo=bar");
    }

    @Test
    void modifiedIdTokenHint() throws Exception {
        expectRefused("id_token_hint", new PlainJWT(tokens.getIDToken().getJWTClaimsSet()).serialize());
    }

    @Test
    void badIdTokenHint() throws Exception {
        SignedJWT forged = new SignedJWT(
                new JWSHeader(JWSAlgorithm.HS256), tokens.getIDToken().getJWTClaimsSet());
        forged.sign(new MACSigner(client.secret()));
        expectRefused("id_token_hint", forged.serialize());
    }

    @Test
    void noIdTokenHint() {
        expectRefused("id_token_hint", null);
    }

    @Test
    void noParams() {
        browser.open(client.logoutUrl()).expect("Sign out of").press("Sign out").expect("You are signed out");
        expectSignedOut();
    }

    @Test
    void noPostLogoutRedirectUri() {
        logOut(URI_PARAMETER, null).expect("You are signed out");
        expectSignedOut();
    }

    @Test
    void onlyState() {
        logOut(URI_PARAMETER, null, "id_token_hint", null).press("Sign out").expect("You are signed out");
        expectSignedOut();
    }

    @Test
    void noState() {
        assertThat(logOut("state", null).url()).isEqualTo(AFTER);
        expectSignedOut();
    }

    @Test
    void backchannelLogoutDiscoveryEndpointVerification() {
        assertThat(client.provider().supportsBackChannelLogout()).isTrue();
        assertThat(client.provider().supportsBackChannelLogoutSession()).isTrue();
    }

    @Test
    void backchannelRpInitiatedLogout() throws Exception {
        logOut();
        Map<String, String> posted =
                backChannel.awaitRequests("/logout", 1).get(0).parameters();

        assertThat(posted).containsOnlyKeys("logout_token");
        LogoutTokenClaimsSet claims = new LogoutTokenValidator(
                        client.provider().getIssuer(),
                        new ClientID(client.id()),
                        JWSAlgorithm.ES256,
                        client.provider().getJWKSetURI().toURL())
                .validate(SignedJWT.parse(posted.get("logout_token")));
        assertThat(claims.getSessionID()).isEqualTo(client.validate(tokens).getSessionID());
        assertThat(claims.getSubject()).isEqualTo(client.validate(tokens).getSubject());
        assertThat(claims.getClaim("events")).isEqualTo(Map.of(LogoutTokenClaimsSet.EVENT_TYPE, Map.of()));
        expectSignedOut();
        logOut("id_token_hint", posted.get("logout_token")).expect("That did not work");
    }
}
