package dev.latchkey.management;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Fixtures;
import dev.latchkey.support.Http;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.Route;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ImpersonationTest extends ServerTest {
    @Test
    void supportLooksButChangesNothingAndNotForLong() {
        TestApp app = newApp();
        Device user = app.signUp();
        Answer started = app.manage()
                .post("/users/" + user.userId() + "/impersonate", "reason", "Ticket 7")
                .expect(201);
        Device support = new Device(
                        app, user.userId(), user.email(), started.text("access_token"), started.text("refresh_token"))
                .refreshed();
        assertThat(Jwts.claims(support.accessToken()).getClaim("act"))
                .isEqualTo(Map.of("sub", app.tenant().owner().userId()));
        assertThat(app.manage().get("/events?type=user.impersonated").each("data.reason"))
                .containsExactly("Ticket 7");
        support.expectSignedIn();
        Map<String, String> ids = Fixtures.oneOfEverything(app, user);
        assertThat(Route.all(TestServer.url).stream()
                        .filter(route -> route.path().startsWith("/apps/{app}/v1/me")
                                && !route.method().equals("GET")))
                .hasSizeGreaterThan(20)
                .allSatisfy(route -> route.call(Http.to(TestServer.url).bearer(support.accessToken()), ids)
                        .expectProblem(403, "impersonating"));
        TestClock.advance(Duration.ofMinutes(15));
        support.expectSignedOut();
    }

    @Test
    void theLinkSignsOneBrowserIn() {
        TestApp app = newApp();
        Device user = app.signUp();
        String url = app.manage()
                .post("/users/" + user.userId() + "/impersonate")
                .expect(201)
                .text("url");
        Surfer.Tab account = new Surfer().open(url).press("Continue").expect("Your account");
        assertThat(account.click("Change password").text()).contains("cannot change it");
        assertThat(new Surfer().open(url).press("Continue").text()).contains("used already");
        RelyingParty client = app.createClient();
        assertThat(client.validate(client.exchange(account.surfer().open(client.authorizeUrl())))
                        .getClaim("act"))
                .isNotNull();
        assertThat(account.surfer()
                        .open(app.createClient("first_party", false).authorizeUrl())
                        .press("Allow")
                        .text())
                .contains("cannot change it");
    }

    @Test
    void aBannedUserCannotBeImpersonated() {
        TestApp app = newApp();
        app.manage()
                .post("/users/" + app.createUser("banned", true).text("id") + "/impersonate")
                .expectProblem(403, "user_banned");
    }
}
