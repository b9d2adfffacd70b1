package dev.latchkey.signin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

@QuarkusTest
class RefreshTest extends ServerTest {
    @Test
    void twoTabsRefreshWithoutEndingEachOther() {
        TestApp app = newApp();
        Device one = app.signUp();
        Device two = app.signIn(one.email());
        for (int i = 0; i < 3; i++) {
            TestClock.advance(Duration.ofMinutes(1));
            one = one.refreshed();
            two = two.refreshed();
        }
        one.expectSignedIn();
        two.expectSignedIn();
    }

    @Test
    void tenCallsRacingWithOneTokenAllGetTheSameSuccessor() {
        TestApp app = newApp();
        Device device = app.signUp();
        TestClock.stop();

        List<Device> successors = atOnce(10, i -> device.refreshed());

        assertThat(successors)
                .map(Device::refreshToken)
                .containsOnly(successors.get(0).refreshToken())
                .doesNotContain(device.refreshToken());
        successors.forEach(Device::expectSignedIn);
        successors.get(9).refreshed().expectSignedIn();
    }

    @Test
    void reuseAfterTheWindowEndsThatFamilyAlone() {
        TestApp app = newApp();
        Device stolen = app.signUp();
        Device other = app.signIn(stolen.email());
        TestClock.stop();
        Device successor = stolen.refreshed();

        TestClock.advance(Duration.ofSeconds(10).minusMillis(1));
        assertThat(stolen.refreshed().refreshToken()).isEqualTo(successor.refreshToken());
        TestClock.advance(Duration.ofMillis(1));
        app.refresh(stolen.refreshToken()).expectProblem(401, "invalid_token");

        successor.expectSignedOut();
        other.refreshed().expectSignedIn();
        assertThat(app.eventTypes()).containsOnlyOnce("session.refresh_token_reused");
    }

    @Test
    void aTokenTwoGenerationsOldGetsNoWindow() {
        TestApp app = newApp();
        Device first = app.signUp();
        Device third = first.refreshed().refreshed();

        app.refresh(first.refreshToken()).expect(401);
        third.expectSignedOut();
    }

    @Test
    void aSessionEndsWhenIdleAndAtItsAbsoluteLimit() {
        TestApp app = newApp("session_idle_seconds", 100, "session_seconds", 250);
        String email = app.createUser().text("email");
        TestClock.stop();
        Device idle = app.signIn(email);
        Device busy = app.signIn(email);

        TestClock.advance(Duration.ofSeconds(99));
        busy = busy.refreshed();
        TestClock.advance(Duration.ofSeconds(1));
        idle.expectSignedOut();
        TestClock.advance(Duration.ofSeconds(98));
        Answer last = app.refresh(busy.refreshToken());
        assertThat(last.text("expires_in")).as("no token outlives its session").isEqualTo("52");
        TestClock.advance(Duration.ofSeconds(52));
        app.device(last).expectSignedOut();
    }

    @Test
    void aLowerLimitAppliesToExistingSessions() {
        TestApp app = newApp();
        Device device = app.signUp();
        TestClock.advance(Duration.ofMinutes(2));
        app.manage().patch("", "session_idle_seconds", 60).expect(200);
        device.expectSignedOut();
    }

    @Test
    void anAccessTokenEndsExactlyAtItsExpiry() {
        TestApp app = newApp("access_token_seconds", 60);
        TestClock.stop();
        Device device = app.signUp();

        TestClock.advance(Duration.ofSeconds(59));
        device.expectSignedIn();
        TestClock.advance(Duration.ofSeconds(1));
        assertThat(device.me().get("").expect(401).header("WWW-Authenticate"))
                .isEqualTo("Bearer error=\"invalid_token\"");
        device.refreshed().expectSignedIn();
    }

    @Test
    void signingOutEndsBothTokensAndMayBeRepeated() {
        TestApp app = newApp();
        Device device = app.signUp();
        Device other = app.signIn(device.email());

        app.api().post("/sign-out", "refresh_token", device.refreshToken()).expect(204);
        app.api().post("/sign-out", "refresh_token", device.refreshToken()).expect(204);
        device.expectSignedOut();
        other.expectSignedIn();

        app.api().bearer(other.accessToken()).post("/sign-out").expect(204);
        other.expectSignedOut();
        app.api().post("/sign-out").expect(401);
    }

    @Test
    void aBrowserKeepsItsRefreshTokenInACookie() {
        TestApp app = newApp("allowed_origins", List.of("https://shop.example/"));
        Http page = app.api().with("Origin", "https://shop.example");
        Answer signedIn = page.with("Latchkey-Refresh-Token", "cookie")
                .post("/sign-in", "identifier", app.createUser().text("email"), "password", PASSWORD);

        assertThat(signedIn.expectStep("complete").json().has("refresh_token")).isFalse();
        assertThat(signedIn.header("Set-Cookie"))
                .contains("HttpOnly", "SameSite=Lax", "Path=/apps/" + app.id() + "/v1;")
                .doesNotContain("Secure");
        assertThat(signedIn.header("Access-Control-Allow-Credentials")).isEqualTo("true");

        Http withCookie = page.with("Cookie", signedIn.header("Set-Cookie").split(";")[0]);
        withCookie.with("Origin", "https://evil.example").post("/refresh").expectProblem(403, "origin_not_allowed");
        Answer refreshed = withCookie.post("/refresh").expectStep("complete");
        assertThat(refreshed.json().has("refresh_token")).isFalse();
        assertThat(refreshed.header("Set-Cookie"))
                .startsWith("latchkey_refresh=ey")
                .isNotEqualTo(signedIn.header("Set-Cookie"));

        assertThat(withCookie.post("/sign-out").expect(204).header("Set-Cookie"))
                .contains("Max-Age=0");
        withCookie.post("/refresh").expect(401);
    }

    @Test
    void onlyAllowedOriginsPassCors() {
        TestApp app = newApp("allowed_origins", List.of("https://shop.example"));
        Http preflight = app.api()
                .with("Access-Control-Request-Method", "POST")
                .with("Access-Control-Request-Headers", "content-type");

        Answer allowed = preflight
                .with("Origin", "https://shop.example")
                .send("OPTIONS", "/sign-in", null, null)
                .expect(204);
        assertThat(allowed.header("Access-Control-Allow-Origin")).isEqualTo("https://shop.example");
        assertThat(allowed.header("Access-Control-Allow-Headers")).isEqualTo("content-type");
        for (String origin : List.of("https://shop.example.evil.com", "http://shop.example", "null")) {
            assertThat(preflight
                            .with("Origin", origin)
                            .send("OPTIONS", "/sign-in", null, null)
                            .header("Access-Control-Allow-Origin"))
                    .isNull();
        }
        assertThat(app.api()
                        .with("Origin", "https://shop.example")
                        .get("/me")
                        .expect(401)
                        .header("Access-Control-Allow-Origin"))
                .isEqualTo("https://shop.example");
        assertThat(app.manage().with("Origin", "https://shop.example").get("").header("Access-Control-Allow-Origin"))
                .isNull();
    }
}
