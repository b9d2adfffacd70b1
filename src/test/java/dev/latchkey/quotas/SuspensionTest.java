package dev.latchkey.quotas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.service.account.AccountModeration;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Chromium;
import dev.latchkey.support.Device;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.Operator;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.Route;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a suspended Account can and cannot do. AccountCommandIT has the command itself, on two nodes. */
@QuarkusTest
class SuspensionTest extends ServerTest {
    @Inject
    AccountModeration operator;

    private TestApp app;
    private Tenant tenant;
    private AccountId account;

    @BeforeEach
    void signUp() {
        app = newApp();
        tenant = app.tenant();
        account = new AccountId(Operator.accountOf(tenant));
    }

    private static void expectSuspendedAtOAuth(Answer answer) {
        assertThat(answer.expectOAuthError(403, "temporarily_unavailable").text("error_description"))
                .contains("suspended");
    }

    @Test
    void everythingStopsAndThenGoesOnWithTheSameTokens() {
        Device user = app.signUp();
        RelyingParty client = app.createClient();
        Surfer browser = new Surfer();
        OIDCTokens tokens = client.exchange(browser.open(client.authorizeUrl()).signIn(user.email()));
        String refreshToken = tokens.getRefreshToken().getValue();
        Http backend = app.http().basic(client.id(), client.secret());
        Answer credential = tenant.createCredential(List.of("users:read"), null);
        Http script = tenant.apiAs(credential);
        TestApp neighbour = newApp();

        assertThat(operator.suspend(account)).isTrue();

        app.trySignIn(user.email(), PASSWORD).expectProblem(403, "account_suspended");
        app.refresh(user.refreshToken()).expectProblem(403, "account_suspended");
        user.me().get("").expectProblem(403, "account_suspended");
        tenant.api().get("/apps").expectProblem(403, "account_suspended");
        script.get("/apps/" + app.id() + "/users").expectProblem(403, "account_suspended");
        expectSuspendedAtOAuth(app.machineToken());
        expectSuspendedAtOAuth(
                backend.form("/oauth2/token", "grant_type", "refresh_token", "refresh_token", refreshToken));
        expectSuspendedAtOAuth(backend.form("/oauth2/introspect", "token", refreshToken));
        expectSuspendedAtOAuth(
                app.http().bearer(tokens.getAccessToken().getValue()).get("/oauth2/userinfo"));
        expectSuspendedAtOAuth(
                tenant.platform().machineToken(credential.text("client_id"), credential.text("client_secret")));
        for (String page :
                List.of("/sign-in", "/sign-up", "/account", "/forgot-password", "/device", "/social/google")) {
            assertThat(browser.open(app.issuer() + page).answer().expect(403).body())
                    .contains("suspended")
                    .doesNotContain("Acme");
        }
        browser.open(client.authorizeUrl()).answer().expect(403);
        neighbour.signUp().expectSignedIn();
        assertThat(operator.suspend(account)).isFalse();

        TestClock.advance(Duration.ofMinutes(1));
        assertThat(operator.resume(account)).isTrue();

        user.refreshed().expectSignedIn();
        backend.form("/oauth2/token", "grant_type", "refresh_token", "refresh_token", refreshToken)
                .expect(200);
        client.exchange(browser.open(client.authorizeUrl()));
        script.get("/apps/" + app.id() + "/users").expect(200);
        assertThat(tenant.api().get("/account/events").each("type"))
                .containsOnlyOnce("account.suspended", "account.resumed");
    }

    @Test
    void onlyTheRoutesThatEndAccessGetPast() {
        Device user = app.signUp();
        operator.suspend(account);

        List<String> past = Route.all(TestServer.url).stream()
                .filter(route -> route.path().matches("/v1/.*|/apps/\\{app}/v1/(me.*|sign-out)"))
                .filter(route -> {
                    String path = route.path().replace("{app}", app.id()).replaceAll("\\{\\w+}", "x");
                    String token = path.startsWith("/v1/") ? tenant.owner().accessToken() : user.accessToken();
                    return !Http.to(TestServer.url)
                            .bearer(token)
                            .json(route.method(), path)
                            .body()
                            .contains("account_suspended");
                })
                .map(Route::toString)
                .toList();

        assertThat(past)
                .contains(
                        "POST /apps/{app}/v1/sign-out",
                        "DELETE /v1/credentials/{credential}",
                        "POST /v1/apps/{app}/keys/emergency-rotation")
                .allMatch(
                        route -> route.matches(
                                "POST .*/(sign-out|retire|emergency-rotation)|DELETE .*/(credentials|sessions|api-keys|consents|trusted-devices|registration-tokens|invitations)(/\\{\\w+})?"));
    }

    @Test
    void whatIsEndedMeanwhileStaysEnded() {
        Device leaving = app.signUp();
        Device thrownOut = app.signUp();
        RelyingParty client = app.createClient();
        OIDCTokens tokens = client.signIn(app.signUp().email());
        Answer credential = tenant.createCredential(List.of("users:read"), null);
        operator.suspend(account);

        app.api().post("/sign-out", "refresh_token", leaving.refreshToken()).expect(204);
        app.manage().delete("/users/" + thrownOut.userId() + "/sessions").expect(204);
        assertThat(client.revoke(tokens.getRefreshToken())).isEqualTo(200);
        tenant.api().delete("/credentials/" + credential.text("id")).expect(204);
        app.http().get("/.well-known/jwks.json").expect(200);

        operator.resume(account);
        leaving.expectSignedOut();
        thrownOut.expectSignedOut();
        client.expectEnded(tokens);
    }

    @Test
    @FullTier
    void whatWaitsOutlastsTheChoresOfALongSuspension() {
        AtomicInteger status = new AtomicInteger(500);
        try (StandIn receiver = new StandIn().on("/hook", request -> StandIn.Reply.status(status.get()))) {
            app.manage()
                    .post("/webhooks", "url", receiver.url("/hook"), "events", List.of("invitation.created"))
                    .expect(201);
            app.manage().post("/invitations", "email", newEmail()).expect(201);
            receiver.awaitRequests("/hook", 1);
            operator.suspend(account);

            TestClock.advance(Duration.ofDays(100));
            await().atMost(Duration.ofSeconds(60))
                    .until(() -> database().count("stranger_mails WHERE account_id = ?", account.value()) == 0);
            status.set(200);
            operator.resume(account);

            TestClock.advance(Duration.ofMinutes(15));
            await().atMost(Duration.ofSeconds(30))
                    .until(() ->
                            database().count("webhook_deliveries WHERE app_id = ? AND status = 'delivered'", app.id())
                                    == 1);
            app.machineToken().expect(200);
            app.signUp().expectSignedIn();
        }
    }

    @Test
    @FullTier
    void thePagesOfUsageAndOfASuspensionPassTheAudit() {
        Operator.setQuota(tenant, "apps", 1);
        Operator.setQuota(tenant, "mail_to_strangers", 3);
        Operator.setQuota(tenant, "waiting_deliveries", "unlimited");
        app.manage().post("/invitations", "email", newEmail()).expect(201);
        try (Chromium chromium = new Chromium()) {
            chromium.open(TestServer.url + "/dashboard/account")
                    .signIn(tenant.owner().email())
                    .expect("1 of 3")
                    .audit("usage");
            operator.suspend(account);
            chromium.open(TestServer.url + "/dashboard")
                    .expect("Your Account is suspended")
                    .audit("suspended-dashboard");
            chromium.open(app.issuer() + "/sign-in").expect("has suspended it").audit("suspended-app");
        }
    }

    @Test
    void theOwnerReadsWhyAndHasNoWayOut() {
        operator.suspend(account);
        Device owner = tenant.platform().signIn(tenant.owner().email());
        Surfer browser = new Surfer();

        Surfer.Tab dashboard = browser.open(TestServer.url + "/dashboard").signIn(owner.email());

        dashboard.expect("Your Account is suspended").answer().expect(403);
        browser.open(TestServer.url + "/dashboard/files/" + app.id() + "/users.csv")
                .answer()
                .expect(403);
        owner.me().delete("").expectProblem(403, "account_suspended");
        owner.me().post("/email", "email", newEmail()).expectProblem(403, "account_suspended");
        owner.me().post("/organizations", "name", "Team").expect(403);
        assertThat(tenant.platform().forgot(owner.email()).link()).contains("reset");
        dashboard.click("Sign out").expect("Sign out");
    }

    @Test
    void aChangeOfAddressThatWasAskedForBeforeDoesNotFreeTheOwnersAddress() {
        String other = newEmail();
        tenant.owner().me().post("/email", "email", other);
        operator.suspend(account);

        tenant.owner()
                .me()
                .post("/email/verify", "code", mailbox().next(other).code())
                .expectProblem(403, "account_suspended");

        assertThat(tenant.owner().me().get("").text("email"))
                .isEqualTo(tenant.owner().email());
    }
}
