package dev.latchkey.limits;

import static dev.latchkey.limits.Senders.VISITOR;
import static dev.latchkey.limits.Senders.addressOf;
import static dev.latchkey.limits.Senders.backendOf;
import static dev.latchkey.limits.Senders.beside;
import static dev.latchkey.limits.Senders.issuer;
import static dev.latchkey.limits.Senders.newAddress;
import static dev.latchkey.limits.Senders.passwordGrant;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Who is still served at an address, or in an Account, whose limits are spent. They are a fiftieth of the shipped ones. */
@FullTier
@QuarkusTest
class SpentAddressTest extends ServerTest {
    private static final double SCALE = 0.02;
    private static final int REQUESTS = 120;
    private static final int GUESSES = 2;
    private static final int FAILED_REVOCATIONS = 12;

    private TestApp app;
    private Http server;

    @BeforeEach
    void shrinkLimits() {
        app = newApp();
        server = beside(app.http(), Http.to(TestServer.url));
        TestClock.stop();
        TestScale.set(SCALE);
    }

    @AfterEach
    void resetScale() {
        TestScale.set(1);
    }

    private static void spend(Http from, String method, String path) {
        assertThat(Repeats.of(REQUESTS + FAILED_REVOCATIONS + 10, from, method, path))
                .contains(429);
    }

    private static void repeatUntilRefused(Supplier<Answer> call) {
        assertThat(Stream.generate(call)
                        .limit(REQUESTS + FAILED_REVOCATIONS + 1)
                        .anyMatch(answer -> answer.status() == 429))
                .isTrue();
    }

    @Test
    void appsThatDoNotExistShareOneCounter() {
        assertThat(IntStream.rangeClosed(0, REQUESTS)
                        .map(i -> server.get("/apps/app_none" + i + "/sign-in").status()))
                .containsOnly(404, 429)
                .containsOnlyOnce(429);
        app.http().get("/sign-in").expect(200);
        server.get("/assets/pages.js").expect(200);
    }

    @Test
    void anotherSpellingOfAnAppsPathIsNoNewCounter() {
        spend(app.http(), "GET", "/sign-in");
        server.get("/apps/%61" + app.id().substring(1) + "/sign-in").expect(429);
        server.get("/assets/../apps/" + app.id() + "/sign-in").expect(429);
        server.get("/.well-known/oauth-authorization-server/apps/" + app.id()).expect(429);
    }

    @Test
    void waitingTabsSpendOnlyTheirOwnRequests() {
        spend(app.http(), "GET", "/signed-in?since=2026-01-01T00:00:00Z");
        app.signIn(app.createUser().text("email"));
    }

    @Test
    void wrongSecretsSpendNothingOfTheClientsThatTheyName() {
        Answer credential = app.tenant().createCredential(List.of("apps:read"), null);
        var platform = issuer(server.under("/apps/platform"));
        repeatUntilRefused(() -> platform.machineToken(credential.text("client_id"), "wrong"));
        repeatUntilRefused(() -> app.machineToken(app.clientId(), "wrong"));
        spend(server.bearer("wrong"), "GET", "/v1/apps");

        app.machineToken().expect(200);
        Answer token = platform.machineToken(credential.text("client_id"), credential.text("client_secret"))
                .expect(200);
        server.bearer(token.text("access_token")).get("/v1/apps").expect(200);
    }

    @Test
    void aPublicClientIsLimitedForEachVisitor() {
        String id = app.manage()
                .post(
                        "/clients",
                        "client_name",
                        "App",
                        "token_endpoint_auth_method",
                        "none",
                        "grant_types",
                        List.of("refresh_token"))
                .expect(201)
                .text("client_id");
        Object[] refresh = {"grant_type", "refresh_token", "client_id", id, "refresh_token", "x"};
        repeatUntilRefused(() -> app.http().form("/oauth2/token", refresh));
        app.http().fromElsewhere().form("/oauth2/token", refresh).expectOAuthError(400, "invalid_grant");
    }

    @Test
    void aBackendNeitherSpendsNorNeedsItsAddress() {
        Http backend = backendOf(app);
        String email = app.createUser().text("email");
        IntStream.rangeClosed(0, GUESSES)
                .forEach(i -> passwordGrant(backend, newEmail(), PASSWORD).expect(400));
        assertThat(Repeats.of(REQUESTS + 10, backend, "GET", "/v1/me")).containsOnly(401);
        app.signIn(email);

        spend(app.http(), "GET", "/sign-in");
        passwordGrant(backend, email, PASSWORD).expect(200);
        issuer(backend.with(VISITOR, newAddress())).signIn(email);
    }

    @Test
    void aClaimedAddressIsSpentOnlyAtTheClaimantsApp() {
        TestScale.set(1);
        TestApp other = newApp();
        TestScale.set(SCALE);
        Http claimant = backendOf(app).with(VISITOR, addressOf(other.http()));
        repeatUntilRefused(() -> issuer(claimant).trySignIn(newEmail(), PASSWORD));
        spend(claimant, "GET", "/v1/me");

        other.signIn(other.createUser().text("email"));
        issuer(claimant.with(VISITOR, newAddress())).signIn(app.createUser().text("email"));
    }

    @Test
    void parallelGuessesFromOneAddressLearnNoMoreThanASeries() {
        assertThat(atOnce(20, i -> app.trySignIn(newEmail(), PASSWORD).status()))
                .containsOnly(401, 429)
                .filteredOn(status -> status == 401)
                .hasSize(GUESSES);
    }

    @Test
    void othersGuessesDoNotKeepAUserOutOfTheirOwnBrowser() {
        String email = app.createUser().text("email");
        String again = app.issuer() + "/sign-in?again=1";
        Surfer own = new Surfer().at(app.http());
        own.open(again).signIn(email);
        repeatUntilRefused(() -> app.trySignIn(newEmail(), PASSWORD));

        own.neighbour().open(again).signIn(email).answer().expect(429);
        own.open(again).signIn(app.createUser().text("email")).answer().expect(429);
        own.open(again).signIn(email).answer().expect(200);
    }

    @Test
    void oneUserCannotSpendAnAppsInvitationsByChangingAddresses() {
        Http me = app.signUp().me();
        String invitations = "/organizations/"
                + me.post("/organizations", "name", "Team").expect(201).text("id") + "/invitations";
        assertThat(IntStream.range(0, 5)
                        .map(i -> me.fromElsewhere()
                                .post(invitations, "email", newEmail())
                                .status()))
                .containsExactly(201, 201, 201, 201, 429);
    }

    @Test
    void strangersAtAnAddressLeaveItsUsersTheMailThatFollowsAPassword() {
        String email = app.createUser("email_verified", false).text("email");
        repeatUntilRefused(() -> app.api().post("/password/forgot", "email", newEmail()));

        app.trySignIn(email, PASSWORD).expectStep("needs_email_verification");
        assertThat(mailbox().next(email).code()).hasSize(6);
    }

    @Test
    void usersAndClientsEndTokensFromASpentAddress() {
        String email = app.createUser().text("email");
        List<Device> devices = Stream.generate(() -> app.signIn(email)).limit(4).toList();
        String machineToken = app.machineToken().text("access_token");
        Http client = app.http().basic(app.clientId(), app.clientSecret());
        Surfer browser = new Surfer().at(app.http());
        browser.open(app.issuer() + "/sign-in").signIn(email);
        repeatUntilRefused(() -> app.api().post("/sign-out", "refresh_token", "wrong"));
        repeatUntilRefused(() -> client.form("/oauth2/revoke", "token", "wrong"));
        app.http().get("/oauth2/logout").expect(429);

        app.api()
                .post("/sign-out", "refresh_token", devices.get(0).refreshToken())
                .expect(204);
        app.api()
                .post("/sign-out", "refresh_token", devices.get(0).refreshToken())
                .expect(429);
        app.api().bearer(devices.get(1).accessToken()).post("/sign-out").expect(204);
        client.form("/oauth2/revoke", "token", machineToken).expect(200);
        browser.open(app.issuer() + "/account").answer().expect(200);
        browser.open(app.issuer() + "/oauth2/logout").press("Sign out");
        assertThat(browser.cookie("latchkey_session")).isNull();
        devices.get(2).me().get("").expect(429);
        devices.get(2).me().delete("/sessions").expect(204);
        assertThat(app.manage()
                        .get("/users/" + devices.get(0).userId() + "/sessions")
                        .each("id"))
                .hasSize(1);
    }

    @Test
    void aManagerOverItsLimitStillRevokesAnyNumberOfThings() {
        List<String> users = Stream.generate(() -> "/users/" + app.createUser().text("id"))
                .limit(FAILED_REVOCATIONS + 2)
                .toList();
        String kid = app.manage().post("/keys", "token_type", "access").text("kid");
        spend(app.manage(), "GET", "");

        users.forEach(user -> app.manage().patch(user, "banned", true).expect(200));
        app.manage().patch(users.get(0), "banned", false).expect(429);
        users.forEach(user -> app.manage().delete(user + "/sessions").expect(204));
        app.manage().post("/keys/" + kid + "/retire").expect(200);
        app.manage().delete("/clients/" + app.clientId()).expect(204);
        assertThat(IntStream.rangeClosed(0, FAILED_REVOCATIONS)
                        .map(i ->
                                app.manage().delete(users.get(0) + "/sessions").status()))
                .containsOnly(204, 429)
                .containsOnlyOnce(429);
    }

    @Test
    void theOwnerSignsInToTheDashboardBesideScriptsThatRanAway() {
        Answer credential = app.tenant().createCredential(List.of("apps:read"), null);
        var platform = issuer(server.under("/apps/platform"));
        spend(beside(server, app.tenant().apiAs(credential)), "GET", "/apps");
        spend(beside(server, app.tenant().api()), "DELETE", "/apps/app_none");
        spend(server, "DELETE", "/v1/apps/app_none");
        repeatUntilRefused(() -> platform.machineToken(credential.text("client_id"), "wrong"));

        Surfer browser = new Surfer().at(server);
        Surfer.Tab list = browser.open(TestServer.url + "/apps/platform/sign-in?next=/dashboard/credentials")
                .signIn(app.tenant().owner().email());
        list.expect("redentials");
        repeatUntilRefused(() -> list.reload().answer());
        browser.open(TestServer.url + "/dashboard/credentials/" + credential.text("id") + "/delete")
                .press("Delete");

        issuer(platform.http().fromElsewhere())
                .machineToken(credential.text("client_id"), credential.text("client_secret"))
                .expect(401);
    }
}
