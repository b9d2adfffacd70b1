package dev.latchkey.authority;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Authenticator;
import dev.latchkey.support.Device;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.Connection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A copy of the session's cookie is the same session, which the user keeps when they end the others. */
@QuarkusTest
class CopiedCookieTest extends ServerTest {
    private static final String DEVICE_GRANT = "urn:ietf:params:oauth:grant-type:device_code";

    private final Surfer browser = new Surfer();
    private TestApp app;
    private RelyingParty client;
    private String email;
    private Surfer copy;

    @BeforeEach
    void signInAndCopy() {
        app = newApp();
        client = app.createClient();
        email = app.createUser().text("email");
        browser.open(app.issuer() + "/account").signIn(email);
        copy = browser.copy();
    }

    @ParameterizedTest
    @ValueSource(strings = {"password", "sessions"})
    void onThePageTheCopyAndWhatItGotEndAndTheBrowserGoesOn(String task) {
        OIDCTokens stolen = client.exchange(copy.open(client.authorizeUrl()));
        client.userInfo(stolen);
        Surfer.Tab unspent = copy.open(client.authorizeUrl());

        browser.open(app.issuer() + "/account/" + task)
                .press(
                        task.equals("password") ? "assword" : "Sign out",
                        "current_password",
                        PASSWORD,
                        "password",
                        OTHER_PASSWORD)
                .expect("Your account");

        expectEnded(stolen, unspent);
        client.userInfo(client.exchange(browser.open(client.authorizeUrl())));
    }

    @ParameterizedTest
    @ValueSource(strings = {"password", "sessions"})
    void byApiOnlyTheCallersOwnTokensGoOn(String task) {
        OIDCTokens own = client.exchange(browser.open(client.authorizeUrl("scope", "openid account")));
        OIDCTokens stolen = client.exchange(copy.open(client.authorizeUrl()));
        Surfer.Tab unspent = copy.open(client.authorizeUrl());
        Http me = app.api().under("/me").bearer(own.getAccessToken().getValue());

        (task.equals("password")
                        ? me.post("/password", "current_password", PASSWORD, "password", OTHER_PASSWORD)
                        : me.delete("/sessions"))
                .expect(204);

        expectEnded(stolen, unspent);
        me.get("").expect(200);
        RelyingParty.tokens(client.refresh(own.getRefreshToken()));
    }

    @FullTier
    @Test
    void whatTheCopySetInMotionEndsAndItsClientsAreTold() {
        try (StandIn backChannel = new StandIn().on("/out", request -> StandIn.Reply.status(200))) {
            RelyingParty site = app.createClient("backchannel_logout_uri", backChannel.url("/out"));
            site.exchange(copy.open(site.authorizeUrl()));
            RelyingParty tool = app.createClient("grant_types", List.of(DEVICE_GRANT));
            Answer device = tool.raw().form("/device", "scope", "openid").expect(200);
            copy.open(app.issuer() + "/device")
                    .press("Continue", "user_code", device.text("user_code"))
                    .press("Allow");
            String other = newEmail();
            copy.open(app.issuer() + "/account/email").press("code", "email", other);
            String link = mailbox().next(other).link();

            browser.open(app.issuer() + "/account").press("Sign out the others").expect("Your account");

            tool.raw()
                    .form("/token", "grant_type", DEVICE_GRANT, "device_code", device.text("device_code"))
                    .expect(400);
            assertThat(copy.open(link).answer().status()).isNotEqualTo(200);
            backChannel.awaitRequests("/out", 1);
        }
    }

    /** The request has read the cookie, and then waits for the session's row while the cookie is replaced. */
    @FullTier
    @Test
    void aRequestThatIsUnderWayGetsNoCode() throws Exception {
        try (Connection renewal = database().connect()) {
            renewal.setAutoCommit(false);
            renewal.createStatement()
                    .execute("UPDATE sessions SET cookie_digest = id WHERE app_id = '" + app.id() + "'");
            CompletableFuture<Surfer.Tab> request =
                    CompletableFuture.supplyAsync(() -> copy.open(client.authorizeUrl()));
            await().until(() -> database().count("pg_stat_activity WHERE wait_event_type = 'Lock'") > 0);
            renewal.commit();

            assertThat(request.get().url()).doesNotContain("code=");
        }
    }

    /** As on a node that has not yet heard that the grant is gone. */
    @Test
    void aRequestThatIsUnderWayMakesNothingThatLasts() {
        Device user = app.signIn(email);
        Authenticator authenticator = new Authenticator();
        var passkey = authenticator.create(
                user.me().post("/passkeys/options").expect(200).json());
        database().column("DELETE FROM grants WHERE app_id = ?", app.id());

        user.me().get("").expect(200);
        user.me().post("/api-keys", "name", "Kept").expect(401);
        user.me().post("/totp").expect(401);
        user.me().post("/email", "email", newEmail()).expect(401);
        user.me().post("/passkeys", "credential", passkey).expect(401);
    }

    @FullTier
    @Test
    void theCallersOwnClientIsToldIfTheCopySignedInThereToo() {
        try (StandIn backChannel = new StandIn().on("/out", request -> StandIn.Reply.status(200))) {
            RelyingParty site = app.createClient("backchannel_logout_uri", backChannel.url("/out"));
            OIDCTokens own = site.exchange(browser.open(site.authorizeUrl("scope", "openid account")));
            site.exchange(copy.open(site.authorizeUrl()));

            app.api()
                    .bearer(own.getAccessToken().getValue())
                    .delete("/me/sessions")
                    .expect(204);

            backChannel.awaitRequests("/out", 1);
        }
    }

    private void expectEnded(OIDCTokens stolen, Surfer.Tab unspent) {
        client.expectEnded(stolen);
        assertThat(RelyingParty.error(client.tryExchange(unspent.result(), RelyingParty.CALLBACK, null)))
                .isEqualTo("invalid_grant");
        copy.open(client.authorizeUrl()).expect("Sign in");
    }
}
