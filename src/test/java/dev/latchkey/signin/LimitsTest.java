package dev.latchkey.signin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Http;
import dev.latchkey.support.Issuer;
import dev.latchkey.support.Pages;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class LimitsTest extends ServerTest {
    private static List<Integer> guessFromEverywhere(TestApp app, String identifier) {
        return atOnce(
                25,
                i -> app.api()
                        .fromElsewhere()
                        .post("/sign-in", "identifier", identifier, "password", "guess " + i)
                        .status());
    }

    @Test
    void tenPasswordGuessesAreAnsweredWhetherOrNotTheTargetExists() {
        TestApp app = newApp();
        for (String target : List.of(app.createUser().text("email"), newEmail())) {
            assertThat(guessFromEverywhere(app, target))
                    .containsOnly(401, 429)
                    .filteredOn(status -> status == 401)
                    .hasSize(10);
        }
    }

    @Test
    void theLimitEndsWhenRetryAfterSays() {
        TestApp app = newApp();
        String email = app.createUser().text("email");
        TestClock.stop();
        guessFromEverywhere(app, email);

        long wait = Long.parseLong(app.trySignIn(email.toUpperCase(Locale.ROOT), PASSWORD)
                .expectProblem(429, "rate_limited")
                .header("Retry-After"));
        TestClock.advance(Duration.ofSeconds(wait - 1));
        app.trySignIn(email, PASSWORD).expect(429);
        TestClock.advance(Duration.ofSeconds(1));
        app.signIn(email).expectSignedIn();
    }

    @Test
    void anOwnerUnderAttackGetsInFromAKnownAddressOrByAReset() {
        TestApp app = newApp();
        String email = app.signUp().email();
        guessFromEverywhere(app, email);
        Issuer hotel = new Issuer(app.http().fromElsewhere(), mailbox());

        app.trySignIn(email, OTHER_PASSWORD).expect(429);
        app.signIn(email).expectSignedIn();
        hotel.trySignIn(email, PASSWORD).expect(429);
        Pages.follow(hotel.http(), hotel.forgot(email).link(), "password", OTHER_PASSWORD)
                .expect(200);
        hotel.trySignIn(email, OTHER_PASSWORD).expectStep("complete");
    }

    @Test
    void rightPasswordsAreNotCounted() {
        TestApp app = newApp();
        String email = app.createUser().text("email");
        assertThat(atOnce(25, i -> app.trySignIn(email, PASSWORD).status())).containsOnly(200);
    }

    @Test
    void oneAddressIsLimitedAndCannotHideBehindAForgedHeader() {
        TestApp app = newApp();
        TestClock.stop();
        String real = app.http().headers().get("X-Forwarded-For");
        for (int i = 0; i < 120; i++) {
            app.api()
                    .with("X-Forwarded-For", "192.0.2." + i + ", " + real)
                    .post("/verify-email", "flow_token", "x", "code", "1")
                    .expect(401);
        }
        app.trySignIn(newEmail(), PASSWORD).expect(429);
        app.api()
                .fromElsewhere()
                .post("/sign-in", "identifier", newEmail(), "password", PASSWORD)
                .expect(401);
    }

    @Test
    void mailIsLimitedPerRecipientAndPurpose() {
        TestApp app = newApp();
        String email = app.createUser().text("email");
        for (String target : List.of(email, newEmail())) {
            List<Integer> statuses = atOnce(
                    10,
                    i -> app.api()
                            .fromElsewhere()
                            .post("/sign-up", "email", target, "password", PASSWORD)
                            .status());
            assertThat(statuses)
                    .containsOnly(200, 429)
                    .filteredOn(status -> status == 200)
                    .hasSize(6);
        }
        app.api().post("/password/forgot", "email", email).expect(202);
        awaitOutbox(app);
        assertThat(mailbox().all(email)).hasSize(7);
    }

    @Test
    void aClientGetsItsAllowanceOfTokensAndNoMore() throws Exception {
        TestApp app = newApp();
        TestClock.stop();
        HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        HttpRequest request = HttpRequest.newBuilder(URI.create(app.issuer() + "/oauth2/token"))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .header("X-Forwarded-For", app.http().headers().get("X-Forwarded-For"))
                .POST(HttpRequest.BodyPublishers.ofString(Http.query(
                        "grant_type",
                        "client_credentials",
                        "client_id",
                        app.clientId(),
                        "client_secret",
                        app.clientSecret())))
                .build();

        List<Long> granted = atOnce(
                8,
                thread -> IntStream.range(0, 400)
                        .filter(i -> client.sendAsync(request, HttpResponse.BodyHandlers.discarding())
                                        .join()
                                        .statusCode()
                                == 200)
                        .count());

        assertThat(granted.stream().mapToLong(Long::longValue).sum()).isEqualTo(3000);
        assertThat(app.machineToken()
                        .expectOAuthError(429, "temporarily_unavailable")
                        .header("Retry-After"))
                .isNotNull();
        TestClock.advance(Duration.ofSeconds(61));
        app.machineToken().expect(200);
    }
}
