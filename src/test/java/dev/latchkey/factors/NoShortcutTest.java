package dev.latchkey.factors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Authenticator;
import dev.latchkey.support.AuthenticatorApp;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.Person;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every first factor, crossed with every reason to hold a token back. */
@QuarkusTest
class NoShortcutTest extends ServerTest {
    enum Obstacle {
        NONE,
        BANNED,
        EXPIRED,
        HAS_SECOND_FACTOR,
        APP_REQUIRES_SECOND_FACTOR,
        TERMS
    }

    private record Setup(TestApp app, String email, Authenticator passkey) {
        Surfer.Tab page(String path) {
            return new Surfer().open(app.issuer() + path);
        }

        Surfer.Tab social(String vendor) {
            TestServer.vendors.connect(app, vendor);
            TestServer.vendors.seat(Person.with(email, true));
            return page("/social/" + vendor);
        }

        Surfer.Tab follow(Surfer.Tab asked, String words) {
            return asked.surfer().open(mailbox().next(email, words).link());
        }
    }

    private static final Map<String, Consumer<Setup>> FIRST_FACTORS = Map.of(
            "password", it -> it.app.trySignIn(it.email, PASSWORD),
            "password page", it -> it.page("/sign-in").signIn(it.email),
            "password grant",
                    it -> it.app
                            .createClient("grant_types", List.of("password"))
                            .raw()
                            .form("/token", "grant_type", "password", "username", it.email, "password", PASSWORD),
            "e-mail code", it -> it.app.tryEmailCode(it.email),
            "e-mail link",
                    it -> it.follow(it.page("/sign-in").press("Mail me a code", "identifier", it.email), "sign-in code")
                            .press("Sign in"),
            "reset",
                    it -> it.app
                            .api()
                            .post(
                                    "/password/reset",
                                    "token",
                                    it.app.forgot(it.email).token(),
                                    "password",
                                    OTHER_PASSWORD),
            "reset page",
                    it -> it.follow(it.page("/forgot-password").press("Send", "email", it.email), "Reset")
                            .press("Set password", "password", OTHER_PASSWORD),
            "passkey", it -> it.passkey.signIn(it.app),
            "github", it -> it.social("github"),
            "google", it -> it.social("google"));

    static Stream<Arguments> cases() {
        return FIRST_FACTORS.keySet().stream()
                .sorted()
                .flatMap(factor -> Arrays.stream(Obstacle.values()).map(obstacle -> Arguments.of(factor, obstacle)));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void noneGetsASessionEarly(String factor, Obstacle obstacle) {
        TestApp app = newApp();
        Device device = app.signUp();
        Authenticator passkey = new Authenticator();
        passkey.register(device);
        Http user = app.manage().under("/users/" + device.userId());
        switch (obstacle) {
            case BANNED -> user.patch("", "banned", true).expect(200);
            case EXPIRED ->
                user.patch("", "expires_at", TestClock.now().toString()).expect(200);
            case HAS_SECOND_FACTOR -> AuthenticatorApp.enroll(device);
            case APP_REQUIRES_SECOND_FACTOR ->
                app.manage()
                        .patch("", "second_factors", Map.of("required", true))
                        .expect(200);
            case TERMS ->
                app.manage()
                        .patch("", "terms", Map.of("url", "https://shop.example/terms", "version", "1"))
                        .expect(200);
            default -> user.get("").expect(200);
        }
        user.delete("/sessions").expect(204);

        FIRST_FACTORS.get(factor).accept(new Setup(app, device.email(), passkey));

        // A passkey that has verified its user is two factors in one.
        boolean admitted = obstacle == Obstacle.NONE
                || (obstacle == Obstacle.APP_REQUIRES_SECOND_FACTOR && factor.equals("passkey"));
        assertThat(database().count("sessions WHERE user_id = ?", device.userId()))
                .isEqualTo(admitted ? 1 : 0);
    }
}
