package dev.latchkey.oidc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.oauth2.sdk.device.DeviceCode;
import com.nimbusds.oauth2.sdk.device.DeviceCodeGrant;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.Answer;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class OfflineAccessTest extends ServerTest {
    private static final String OFFLINE = "openid offline_access";

    private final Surfer browser = new Surfer();
    private TestApp app;
    private RelyingParty connector;
    private String email;
    private String user;

    @BeforeEach
    void signIn() {
        app = newApp();
        connector = app.createClient("first_party", false);
        Answer made = app.createUser();
        email = made.text("email");
        user = "/users/" + made.text("id");
        browser.open(app.issuer() + "/sign-in").signIn(email);
    }

    private OIDCTokens connect(String scope) {
        return connector.exchange(browser.open(connector.authorizeUrl("scope", scope, "prompt", "consent"))
                .press("Allow"));
    }

    private void signOut() {
        browser.open(connector.logoutUrl()).press("Sign out").expect("You are signed out");
    }

    /** A refresh that names a scope takes the transaction, and one that does not takes the single statement. */
    private OIDCTokens refreshBothWays(OIDCTokens tokens) {
        OIDCTokens plain = RelyingParty.tokens(connector.refresh(tokens.getRefreshToken()));
        OIDCTokens scoped =
                RelyingParty.tokens(connector.request(new RefreshTokenGrant(plain.getRefreshToken()), OFFLINE));
        for (OIDCTokens each : List.of(plain, scoped)) {
            assertThat(each.getAccessToken().getLifetime()).isEqualTo(900);
            connector.userInfo(each);
            assertThat(connector.introspect(each.getAccessToken()).isActive()).isTrue();
        }
        assertThat(connector.introspect(scoped.getRefreshToken()).isActive()).isTrue();
        return scoped;
    }

    private void expectEnded(OIDCTokens tokens) {
        connector.expectEnded(tokens);
        assertThat(RelyingParty.error(connector.request(new RefreshTokenGrant(tokens.getRefreshToken()), OFFLINE)))
                .isEqualTo("invalid_grant");
        assertThat(connector.introspect(tokens.getAccessToken()).isActive()).isFalse();
    }

    /** Returns once a sweep has run at the new time. */
    private void pass(Duration time) {
        String marker =
                Jwts.claims(app.signIn(email).accessToken()).getClaim("sid").toString();
        TestClock.advance(time);
        await().pollInterval(Duration.ofMillis(100))
                .atMost(Duration.ofSeconds(60))
                .until(() -> database().count("sessions WHERE id = ?", marker) == 0);
    }

    @Test
    void itOutlivesTheSignOutAndNothingElseDoes() {
        RelyingParty own = app.createClient();
        OIDCTokens ownTokens = own.exchange(browser.open(own.authorizeUrl("scope", OFFLINE)));
        OIDCTokens online = connect("openid");
        OIDCTokens offline = connect(OFFLINE);
        Surfer.Tab unspent = browser.open(connector.authorizeUrl("scope", OFFLINE));
        Http oldCookie = app.http().with("Cookie", String.join("; ", browser.cookies()));
        connector.userInfo(online);

        signOut();

        connector.userInfo(offline);
        refreshBothWays(offline);
        own.expectEnded(ownTokens);
        assertThat(connector.askUserInfo(online.getAccessToken()).getStatusCode())
                .isEqualTo(401);
        assertThat(RelyingParty.error(connector.tryExchange(unspent.result(), RelyingParty.CALLBACK, null)))
                .isEqualTo("invalid_grant");
        assertThat(oldCookie.get(own.authorizeUrl("prompt", "none")).header("Location"))
                .contains("login_required");
        assertThat(app.manage().get(user + "/sessions").each("id")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void itOutlivesSigningOutFromAnotherDevice(boolean byApi) {
        OIDCTokens tokens = connect(OFFLINE);
        if (byApi) {
            app.signIn(email).me().delete("/sessions").expect(204);
        } else {
            new Surfer().open(app.issuer() + "/account").signIn(email).press("Sign out the others");
        }
        browser.open(connector.authorizeUrl()).expect("Sign in");
        refreshBothWays(tokens);
    }

    @FullTier
    @Test
    void itOutlivesTheSessionWithoutProlongingItAndEndsAfter90IdleDays() {
        RelyingParty own = app.createClient();
        OIDCTokens ownTokens = own.exchange(browser.open(own.authorizeUrl()));
        OIDCTokens tokens = connect(OFFLINE);
        TestClock.advance(Duration.ofDays(6));
        tokens = refreshBothWays(tokens);
        TestClock.advance(Duration.ofDays(2));
        browser.open(connector.authorizeUrl()).expect("Sign in");
        own.expectEnded(ownTokens);

        // Each kind of refresh must keep the row for the next.
        pass(Duration.ofDays(81));
        tokens = RelyingParty.tokens(connector.refresh(tokens.getRefreshToken()));
        pass(Duration.ofDays(89));
        tokens = RelyingParty.tokens(connector.request(new RefreshTokenGrant(tokens.getRefreshToken()), OFFLINE));
        pass(Duration.ofDays(89));
        tokens = refreshBothWays(tokens);
        pass(Duration.ofDays(90));

        expectEnded(tokens);
        assertThat(database().count("grants WHERE app_id = ?", app.id())).isZero();
    }

    @Test
    void theKeyOfItsRefreshTokenIsKeptForAsLong() {
        String old = Jwts.kid(connect(OFFLINE).getRefreshToken().getValue());
        Http keys = app.manage().under("/keys");

        keys.post("/" + keys.post("", "token_type", "refresh").text("kid") + "/promote")
                .expect(200);

        assertThat(Instant.parse(keys.get("/" + old).text("next_step_at")))
                .isAfter(TestClock.now().plus(Duration.ofDays(90)));
    }

    @Test
    void theClientsRefreshTokenSecondsEndIt() {
        OIDCTokens tokens = connect(OFFLINE);
        OIDCTokens second = connect(OFFLINE);
        signOut();
        app.manage()
                .patch("/clients/" + connector.id(), "refresh_token_seconds", 600)
                .expect(200);
        tokens = RelyingParty.tokens(connector.refresh(tokens.getRefreshToken()));

        TestClock.advance(Duration.ofSeconds(600));

        expectEnded(tokens);
        assertThat(RelyingParty.error(connector.refresh(second.getRefreshToken())))
                .isEqualTo("invalid_grant");
    }

    enum End {
        CONSENT_WITHDRAWN,
        BANNED_FOR_A_MOMENT,
        PASSWORD_CHANGED,
        PASSWORD_RESET,
        PASSWORD_SET_BY_TENANT,
        USER_DELETED,
        SESSIONS_ENDED_BY_TENANT,
        EVERYONE_SIGNED_OUT,
        TOKEN_REVOKED,
        CODE_REPLAYED
    }

    @ParameterizedTest
    @EnumSource
    void afterTheSignOutItEndsWith(End end) {
        Surfer.Tab returned =
                browser.open(connector.authorizeUrl("scope", OFFLINE)).press("Allow");
        OIDCTokens first = connector.exchange(returned);
        signOut();
        OIDCTokens tokens = refreshBothWays(first);

        switch (end) {
            case CONSENT_WITHDRAWN ->
                app.signIn(email).me().delete("/consents/" + connector.id()).expect(204);
            case BANNED_FOR_A_MOMENT ->
                List.of(true, false).forEach(ban -> app.manage().patch(user, "banned", ban));
            case PASSWORD_CHANGED -> changePassword(app.signIn(email).accessToken());
            case PASSWORD_RESET ->
                app.api()
                        .post("/password/reset", "token", app.forgot(email).token(), "password", OTHER_PASSWORD)
                        .expect(200);
            case PASSWORD_SET_BY_TENANT ->
                app.manage().patch(user, "password", OTHER_PASSWORD).expect(200);
            case USER_DELETED -> app.manage().delete(user).expect(204);
            case SESSIONS_ENDED_BY_TENANT ->
                app.manage().delete(user + "/sessions").expect(204);
            case EVERYONE_SIGNED_OUT ->
                app.manage()
                        .post("/keys/emergency-rotation", "token_type", "reset", "end_sessions", true)
                        .expect(200);
            case TOKEN_REVOKED -> connector.revoke(tokens.getRefreshToken());
            case CODE_REPLAYED -> connector.tryExchange(returned.result(), RelyingParty.CALLBACK, null);
        }

        expectEnded(tokens);
    }

    @Test
    void aNewPasswordEndsItAlsoInTheSessionThatGoesOn() {
        OIDCTokens tokens = refreshBothWays(connect(OFFLINE));
        RelyingParty own = app.createClient();
        OIDCTokens ownTokens = own.exchange(browser.open(own.authorizeUrl("scope", "openid account")));

        changePassword(ownTokens.getAccessToken().getValue());

        expectEnded(tokens);
        own.userInfo(ownTokens);
    }

    @Test
    void itEndsWhenItsClientMayNoLongerHaveIt() {
        for (Object[] change : List.of(new Object[] {"scope", "openid email"}, new Object[] {"first_party", true})) {
            connector = app.createClient("first_party", false);
            OIDCTokens tokens = refreshBothWays(connect(OFFLINE));
            app.manage().patch("/clients/" + connector.id(), change).expect(200);
            assertThat(connector.introspect(tokens.getRefreshToken()).isActive())
                    .isFalse();
            expectEnded(tokens);
        }
    }

    @Test
    void endingADevicesOwnSessionEndsIt() {
        connector = app.createClient(
                "first_party", false, "grant_types", List.of(GrantType.DEVICE_CODE.getValue(), "refresh_token"));
        Answer code = connector.raw().form("/device", "scope", OFFLINE).expect(200);
        browser.open(code.text("verification_uri_complete")).press("Continue").press("Allow");
        OIDCTokens tokens = RelyingParty.tokens(
                connector.request(new DeviceCodeGrant(new DeviceCode(code.text("device_code"))), null));

        String session = connector
                .validate(tokens, JWSAlgorithm.ES256, null)
                .getSessionID()
                .getValue();
        TestClock.advance(Duration.ofDays(8));
        tokens = refreshBothWays(tokens);
        Http me = app.signIn(email).me();
        assertThat(me.get("/sessions").each("id")).hasSize(2).contains(session);
        me.delete("/sessions/" + session).expect(204);

        expectEnded(tokens);
    }

    private void changePassword(String accessToken) {
        assertThat(app.api()
                        .bearer(accessToken)
                        .post("/me/password", "current_password", PASSWORD, "password", OTHER_PASSWORD)
                        .status())
                .isLessThan(300);
    }
}
