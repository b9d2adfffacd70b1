package dev.latchkey.cleanup;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.Device;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Sessions end with the reply, although their rows are held and so cannot have been changed. */
@QuarkusTest
@FullTier
class ManySessionsTest extends ServerTest {
    private static final String ENDED = "events WHERE user_id = ? AND type = 'session.ended' AND data ->> 'reason' = ?";

    private final StandIn backChannel = new StandIn().on("/out", request -> StandIn.Reply.status(200));
    private final Surfer browser = new Surfer();
    private Rows rows;
    private TestApp app;
    private Device phone;
    private String phoneSession;
    private RelyingParty own;
    private OIDCTokens ownTokens;
    private RelyingParty connector;
    private OIDCTokens offline;

    @BeforeEach
    void signInTwice() {
        rows = new Rows(database());
        app = newApp();
        phone = app.signUp();
        phoneSession = phone.me().get("/sessions").text("data.0.id");
        own = app.createClient("backchannel_logout_uri", backChannel.url("/out"));
        ownTokens = own.exchange(browser.open(own.authorizeUrl()).signIn(phone.email()));
        own.userInfo(ownTokens);
        connector = app.createClient("first_party", false);
        offline = connector.exchange(
                browser.open(connector.authorizeUrl("scope", "openid offline_access", "prompt", "consent"))
                        .press("Allow"));
        connector.userInfo(offline);
    }

    @AfterEach
    void stop() {
        backChannel.close();
    }

    private Rows.Held holdSessions() throws SQLException {
        return rows.hold("sessions WHERE user_id = ? FOR KEY SHARE", phone.userId());
    }

    /** These locks also stop an update, and the copies are few enough to be in one batch with the others. */
    private Rows.Held holdCopies() throws SQLException {
        rows.copySession(phoneSession, 30);
        return rows.hold("sessions WHERE id LIKE ? || '_%' FOR SHARE", phoneSession);
    }

    private void expectBrowserSignedOut() {
        own.expectEnded(ownTokens);
        // A refresh that names a scope takes the transaction, and one that does not takes the single statement.
        assertThat(RelyingParty.error(own.request(new RefreshTokenGrant(ownTokens.getRefreshToken()), "openid")))
                .isEqualTo("invalid_grant");
        browser.open(own.authorizeUrl()).expect("Sign in");
    }

    private List<String> listed() {
        return app.manageLater().get("/users/" + phone.userId() + "/sessions").each("id");
    }

    @Test
    void aBanEndsTenThousandSessionsForGoodAndReportsEach() throws SQLException {
        rows.copySession(phoneSession, 9998);
        Http user = app.manage().under("/users/" + phone.userId());
        Device later;

        try (Rows.Held held = holdSessions()) {
            held.pass(() -> user.patch("", "banned", true)).expect(200);
            user.patch("", "banned", false).expect(200);

            phone.expectSignedOut();
            expectBrowserSignedOut();
            connector.expectEnded(offline);
            assertThat(listed()).isEmpty();
            later = app.signIn(phone.email()).refreshed();
            assertThat(listed()).hasSize(1);
        }
        rows.awaitCount(1, "sessions WHERE user_id = ?", phone.userId());
        assertThat(database().count(ENDED, phone.userId(), "user_banned")).isEqualTo(10_000);
        assertThat(backChannel.awaitRequests("/out", 1)).hasSize(1);
        later.refreshed().expectSignedIn();
    }

    @Test
    void aNewPasswordKeepsOnlyTheSessionThatSetIt() throws SQLException {
        rows.copySession(phoneSession, 120);

        try (Rows.Held held = holdSessions()) {
            held.pass(() -> phone.me().post("/password", "current_password", PASSWORD, "password", OTHER_PASSWORD))
                    .expect(204);

            expectBrowserSignedOut();
            connector.expectEnded(offline);
            assertThat(listed()).containsExactly(phoneSession);
            phone = phone.refreshed();
        }
        rows.awaitCount(121, ENDED, phone.userId(), "password_changed");
        phone.refreshed().expectSignedIn();
    }

    @Test
    void whoSignsOutEverywhereKeepsTheAppsThatTheyConnected() throws SQLException {
        rows.copySession(phoneSession, 120);

        try (Rows.Held held = holdSessions()) {
            held.pass(() -> phone.me().delete("/sessions")).expect(204);

            expectBrowserSignedOut();
            assertThat(listed()).containsExactly(phoneSession);
            offline = RelyingParty.tokens(connector.refresh(offline.getRefreshToken()));
        }
        rows.awaitCount(0, "cleanups WHERE subject = ?", phone.userId());
        assertThat(database().count(ENDED, phone.userId(), "revoked")).isEqualTo(121);
        expectBrowserSignedOut();
        connector.userInfo(RelyingParty.tokens(connector.refresh(offline.getRefreshToken())));
    }

    @Test
    void aDeletedUsersSessionsAreReportedBeforeTheirRowGoes() throws SQLException {
        rows.copySession(phoneSession, 120);

        try (Rows.Held held = holdSessions()) {
            held.pass(() -> app.manage().delete("/users/" + phone.userId())).expect(204);

            phone.expectSignedOut();
            expectBrowserSignedOut();
            connector.expectEnded(offline);
        }
        rows.awaitCount(0, "users WHERE id = ?", phone.userId());
        assertThat(database().count(ENDED, phone.userId(), "user_deleted")).isEqualTo(122);
        backChannel.awaitRequests("/out", 1);
    }

    @Test
    void aWholeAppIsSignedOutAtOnce() throws SQLException {
        Device later;
        try (Rows.Held held = holdCopies()) {
            held.pass(() -> app.manage().post("/keys/emergency-rotation", "token_type", "reset", "end_sessions", true))
                    .expect(200);

            phone.expectSignedOut();
            expectBrowserSignedOut();
            connector.expectEnded(offline);
            assertThat(listed()).isEmpty();
            later = app.signIn(phone.email());
        }
        rows.awaitCount(1, "sessions WHERE app_id = ?", app.id());
        backChannel.awaitRequests("/out", 1);
        later.refreshed().expectSignedIn();
    }

    @Test
    void lowerLimitsHoldAtOnceAndRaisingThemBringsNothingBack() throws SQLException {
        Device recent;
        try (Rows.Held held = holdCopies()) {
            TestClock.advance(Duration.ofMinutes(10));
            recent = app.signIn(phone.email());
            held.pass(() -> app.manage().patch("", "session_idle_seconds", 300)).expect(200);
            app.manage().patch("", "session_idle_seconds", 86_400).expect(200);

            phone.expectSignedOut();
            expectBrowserSignedOut();
            assertThat(listed()).hasSize(1);
            recent = recent.refreshed();
        }
        rows.awaitCount(0, "cleanups WHERE subject = ?", app.id());
        phone.expectSignedOut();
        TestClock.advance(Duration.ofMinutes(10));
        recent.refreshed().expectSignedIn();
    }

    @Test
    void loweringLimitsAgainAndAgainCannotPileUpWork() throws SQLException {
        try (Rows.Held held = holdCopies()) {
            for (int seconds = 305; seconds > 300; seconds--) {
                int lower = seconds;
                held.pass(() -> app.manage().patch("", "session_idle_seconds", lower))
                        .expect(200);
            }
            app.manage().patch("", "session_idle_seconds", 300).expectProblem(429, "rate_limited");
            assertThat(app.manage().get("").text("session_idle_seconds")).isEqualTo("301");
        }
        rows.awaitCount(0, "cleanups WHERE subject = ?", app.id());
        app.manage().patch("", "session_idle_seconds", 300).expect(200);
    }

    @Test
    void lowerLimitsReachEverySessionOfALargeApp() {
        rows.copySession(phoneSession, 1200);
        app.manage().patch("", "session_seconds", 3600).expect(200);
        rows.awaitCount(
                1202, "sessions WHERE app_id = ? AND expires_at = authenticated_at + interval '1 hour'", app.id());
    }

    @Test
    void withdrawingConsentEndsManyGrantsWithoutANoticeForEach() {
        rows.copy("grants", 500, "'id', o.id || n", "client_id = ?", connector.id());
        String notices = "cache_changes WHERE cache_key LIKE '%' || ? || '%'";
        long before = database().count(notices, app.id());

        phone.me().delete("/consents/" + connector.id()).expect(204);

        connector.expectEnded(offline);
        own.userInfo(ownTokens);
        assertThat(database().count(notices, app.id()) - before).isLessThan(10);
    }
}
