package dev.latchkey.oidc;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Chromium;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class LogoutTest extends ServerTest {
    private static final String AFTER = "https://client.example/bye";
    private static final String RETURN_TO = "post_logout_redirect_uri";

    private final Surfer browser = new Surfer();
    private TestApp app;
    private RelyingParty client;
    private String email;

    @BeforeEach
    void register() {
        app = newApp();
        client = app.createClient("post_logout_redirect_uris", List.of(AFTER));
        email = app.createUser().text("email");
    }

    private OIDCTokens signIn() {
        return client.exchange(browser.open(client.authorizeUrl()).signIn(email));
    }

    @Test
    void aFaultyRequestStillOffersToSignOutAndNeverRedirects() {
        for (Function<String, String> faulty : List.<Function<String, String>>of(
                hint -> client.logoutUrl("id_token_hint", hint, RETURN_TO, "https://other.example/"),
                hint -> client.logoutUrl(RETURN_TO, AFTER),
                hint -> client.logoutUrl("id_token_hint", "x", "client_id", client.id(), RETURN_TO, AFTER),
                hint -> client.logoutUrl("id_token_hint", hint, "client_id", app.clientId(), RETURN_TO, AFTER),
                hint -> client.logoutUrl("id_token_hint", hint, RETURN_TO, AFTER) + "&id_token_hint=x")) {
            OIDCTokens tokens = signIn();
            Surfer.Tab page =
                    browser.open(faulty.apply(tokens.getIDTokenString())).expect("Sign out of");
            assertThat(page.text()).contains("has a fault");
            client.userInfo(tokens);

            page.press("Sign out").expect("You are signed out");

            client.expectEnded(tokens);
        }
    }

    @FullTier
    @Test
    void aBrowserIsOfferedTheSameWithOrWithoutItsCookie() {
        String faulty = client.logoutUrl("client_id", client.id(), RETURN_TO, "https://other.example/bye")
                + "&state={\"w\":|^}%";
        try (Chromium chromium = new Chromium()) {
            chromium.open(faulty).expect("Nobody has been signed out").audit("sign-out-refused");
            chromium.open(app.issuer() + "/account").signIn(email).expect("Your account");
            chromium.open(faulty)
                    .expect("is not registered")
                    .audit("sign-out-faulty")
                    .click("Sign out")
                    .expect("You are signed out");
        }
    }

    @Test
    void aBackendEndsTheSessionOfItsIdTokenWithoutFollowingAnyRedirect() {
        OIDCTokens other = client.signIn(email);
        for (Function<String, Answer> call : List.<Function<String, Answer>>of(
                hint -> app.http().get(client.logoutUrl("id_token_hint", hint)).expect(200),
                hint -> app.http()
                        .get(client.logoutUrl("id_token_hint", hint, RETURN_TO, AFTER))
                        .expect(303),
                hint -> app.http()
                        .form(client.logoutUrl(), "id_token_hint", hint)
                        .expect(303),
                hint -> app.http()
                        .form(client.logoutUrl("id_token_hint", hint), "client_id", client.id())
                        .expect(303))) {
            OIDCTokens tokens = signIn();
            TestClock.advance(Duration.ofHours(2));

            call.apply(tokens.getIDTokenString());

            client.expectEnded(tokens);
        }
        RelyingParty.tokens(client.refresh(other.getRefreshToken()));
    }

    @Test
    void aBackendWhoseRequestEndsNothingGetsAnError() {
        OIDCTokens tokens = signIn();
        for (Object[] fields : List.of(
                new Object[] {"id_token_hint", tokens.getIDTokenString(), RETURN_TO, "https://other.example/"},
                new Object[] {"id_token_hint", tokens.getAccessToken()},
                new Object[] {"token", tokens.getAccessToken()},
                new Object[] {"id_token", tokens.getIDTokenString()},
                new Object[] {"client_id", client.id(), "client_secret", client.secret()},
                new Object[] {"client_id", client.id(), "refresh_token", tokens.getRefreshToken()})) {
            app.http().get(client.logoutUrl(fields)).expect(400);
            app.http().form(client.logoutUrl(), fields).expect(400);
        }
        app.http()
                .bearer(tokens.getAccessToken().getValue())
                .form(client.logoutUrl())
                .expect(400);
        client.userInfo(tokens);
    }

    @Test
    void aClientThatHasLostItsAccessSignsNobodyOut() {
        OIDCTokens own = signIn();
        for (Consumer<RelyingParty> cutOff : List.<Consumer<RelyingParty>>of(
                gone -> app.signIn(email).me().delete("/consents/" + gone.id()).expect(204),
                gone -> app.manage().delete("/clients/" + gone.id()).expect(204))) {
            RelyingParty third = app.createClient("first_party", false);
            String hint = third.exchange(browser.open(third.authorizeUrl()).press("Allow"))
                    .getIDTokenString();
            cutOff.accept(third);
            app.http().form(client.logoutUrl(), "id_token_hint", hint).expect(400);
        }
        client.userInfo(own);
    }

    @Test
    void theIdTokenOfAnotherSessionAsksFirstAndThenEndsBoth() {
        OIDCTokens here = signIn();
        OIDCTokens elsewhere = client.signIn(email);

        Surfer.Tab page =
                browser.open(client.logoutUrl("id_token_hint", elsewhere.getIDTokenString(), RETURN_TO, AFTER));

        client.userInfo(here);
        assertThat(page.press("Sign out").url()).isEqualTo(AFTER);
        List.of(here, elsewhere).forEach(client::expectEnded);
    }
}
