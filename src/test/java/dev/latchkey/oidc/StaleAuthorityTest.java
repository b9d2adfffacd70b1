package dev.latchkey.oidc;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What was true of a token or a request once must not count for ever. */
@QuarkusTest
class StaleAuthorityTest extends ServerTest {
    private TestApp app;
    private RelyingParty client;
    private String email;
    private final Surfer surfer = new Surfer();

    @BeforeEach
    void makeApp() {
        app = newApp();
        client = app.createClient();
        email = app.createUser().text("email");
    }

    private OIDCTokens signIn(Object... changes) {
        return client.exchange(surfer.open(client.authorizeUrl(changes)).signIn(email));
    }

    @Test
    void aClientWhoseGrantHasEndedIsStillToldOfTheSignOut() {
        try (StandIn backChannel = new StandIn().on("/out", request -> StandIn.Reply.status(200))) {
            client = app.createClient("backchannel_logout_uri", backChannel.url("/out"));
            client.revoke(signIn().getRefreshToken());
            surfer.open(client.logoutUrl()).press("Sign out");
            assertThat(backChannel.awaitRequests("/out", 1).get(0).parameters()).containsKey("logout_token");
        }
    }

    @Test
    void aLaterSignInDoesNotMakeAnOldTokenRecent() {
        OIDCTokens old = signIn("scope", "openid account");
        TestClock.advance(Duration.ofMinutes(11));
        signIn("prompt", "login");
        app.api()
                .bearer(old.getAccessToken().getValue())
                .post("/me/totp")
                .expectProblem(403, "recent_sign_in_required");
    }

    @Test
    void theStartOfARequestCanBeNeitherForgedNorUsedLater() {
        signIn();
        for (String forged : List.of("0", "99999999999999999")) {
            surfer.open(client.authorizeUrl("prompt", "login", "latchkey_started_at", forged))
                    .expect("Sign in");
        }
        Surfer.Tab page = surfer.open(client.authorizeUrl("prompt", "login"));
        String next = app.issuer() + page.answer().html().select("[name=next]").val();
        assertThat(page.signIn(email).result()).containsKey("code");

        surfer.open(next.replace("nonce=", "nonce=other")).expect("Sign in");
        TestClock.advance(Duration.ofMinutes(5));
        surfer.open(next).expect("Sign in");
    }

    @Test
    void whatIsTakenFromAClientIsGoneFromItsTokens() throws Exception {
        OIDCTokens tokens = signIn(
                "scope", "openid account", "claims", "{\"userinfo\":{\"email\":null},\"id_token\":{\"email\":null}}");
        assertThat(client.userInfo(tokens)).containsKey("email");

        app.manage().patch("/clients/" + client.id(), "scope", "openid").expect(200);

        assertThat(client.userInfo(tokens)).doesNotContainKey("email");
        app.api().bearer(tokens.getAccessToken().getValue()).get("/me").expectProblem(403, "insufficient_scope");
        assertThat(RelyingParty.tokens(client.refresh(tokens.getRefreshToken()))
                        .getIDToken()
                        .getJWTClaimsSet()
                        .getClaims())
                .doesNotContainKey("email");
    }

    @Test
    void aLoopbackPortThatCannotExistGetsTheErrorPage() {
        RelyingParty desktop = app.createClient("redirect_uris", List.of("http://127.0.0.1/cb"));
        assertThat(surfer.open(desktop.authorizeUrl("redirect_uri", "http://127.0.0.1:65536/cb"))
                        .text())
                .contains("127.0.0.1:65536/cb is not registered");
        surfer.open(desktop.authorizeUrl("redirect_uri", "http://127.0.0.1:65535/cb"))
                .expect("Sign in");
    }
}
