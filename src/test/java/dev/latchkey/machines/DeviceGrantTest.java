package dev.latchkey.machines;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class DeviceGrantTest extends ServerTest {
    static final String GRANT = "urn:ietf:params:oauth:grant-type:device_code";

    private TestApp app;
    private RelyingParty client;
    private Answer user;
    private Surfer.Tab page;

    @BeforeEach
    void signIn() {
        app = newApp();
        client = app.createClient("first_party", false, "grant_types", List.of(GRANT, "refresh_token"));
        user = app.createUser();
        page = new Surfer()
                .open(app.issuer() + "/device")
                .signIn(user.text("email"))
                .expect("Connect a device");
    }

    private Answer start() {
        return client.raw().form("/device", "scope", "openid offline_access").expect(200);
    }

    private Answer poll(Answer started) {
        return client.raw().form("/token", "grant_type", GRANT, "device_code", started.text("device_code"));
    }

    private Surfer.Tab enter(Answer started) {
        return page.press("Continue", "user_code", started.text("user_code"));
    }

    @Test
    void aCodeIsForgivenItsSpellingAndWorksOnce() {
        Answer started = start();
        poll(started).expectOAuthError(400, "authorization_pending");
        poll(started).expectOAuthError(400, "slow_down");
        TestClock.advance(Duration.ofSeconds(5));
        poll(started).expectOAuthError(400, "authorization_pending");
        page.press(
                        "Continue",
                        "user_code",
                        " " + started.text("user_code").toLowerCase(Locale.ROOT).replace("-", " – "))
                .expect("Allow Notes?")
                .press("Allow");
        app.createClient("grant_types", List.of(GRANT))
                .raw()
                .form("/token", "grant_type", GRANT, "device_code", started.text("device_code"))
                .expectOAuthError(400, "invalid_grant");
        List<Answer> polls = atOnce(5, i -> poll(started));
        assertThat(polls).extracting(Answer::status).containsOnly(200, 400).containsOnlyOnce(200);
        assertThat(enter(started).text()).contains("was used");
        page.surfer().open(app.issuer() + "/sign-out").press("Sign out");
        Answer tokens = polls.stream()
                .filter(reply -> reply.status() == 200)
                .findFirst()
                .orElseThrow();
        assertThat(app.http()
                        .bearer(tokens.text("access_token"))
                        .get("/oauth2/userinfo")
                        .text("sub"))
                .as("the device's own session")
                .isEqualTo(user.text("id"));
        app.signIn(user.text("email")).me().delete("/consents/" + client.id()).expect(204);
        client.raw()
                .form("/token", "grant_type", "refresh_token", "refresh_token", tokens.text("refresh_token"))
                .expectOAuthError(400, "invalid_grant");
    }

    @Test
    void aDenialABanAndTimeEachEndIt() {
        Answer denied = start();
        Answer approved = start();
        Answer late = start();
        enter(denied).press("Deny").expect("refused");
        poll(denied).expectOAuthError(400, "access_denied");
        enter(approved).press("Allow");
        app.manage().patch("/users/" + user.text("id"), "banned", true).expect(200);
        poll(approved).expectOAuthError(400, "access_denied");
        app.createClient().raw().form("/device").expectOAuthError(400, "unauthorized_client");
        TestClock.advance(Duration.ofMinutes(10));
        poll(late).expectOAuthError(400, "expired_token");
    }

    @Test
    void guessesAreLimited() {
        IntStream.range(0, 10)
                .forEach(i -> page.press("Continue", "user_code", "AAAA-AAA" + i)
                        .answer()
                        .expect(400));
        enter(start()).answer().expect(429);
    }
}
