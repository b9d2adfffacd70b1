package dev.latchkey.migration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Device;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Npm;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class HookTest extends ServerTest {
    private final StandIn former = new StandIn();
    private final String email = newEmail();
    private TestApp app;
    private String secret;

    @BeforeEach
    void setHook() {
        app = newApp();
        secret = app.manage()
                .json("PUT", "/migration-hook", "url", former.url("/check"))
                .expect(200)
                .text("secret");
        former.on(
                "/check",
                request -> request.body().contains("\"old secret\"")
                        ? StandIn.Reply.json(
                                200, Map.of("id", "42", "email", email, "email_verified", true, "given_name", "Ada"))
                        : StandIn.Reply.status(401));
    }

    @AfterEach
    void stop() {
        former.close();
    }

    @FullTier
    @Test
    void theFormerSystemIsAskedUntilItHasVouchedOnce() {
        app.trySignIn(email, "wrong").expectProblem(401, "invalid_credentials");
        assertThat(app.trySignIn(email, "old secret").expectStep("complete").text("user.external_id"))
                .isEqualTo("42");
        app.trySignIn(email, "old secret").expectStep("complete");
        app.trySignIn(email, "wrong").expect(401);
        assertThat(former.requests("/check")).hasSize(2);
        StandIn.Request call = former.requests("/check").get(1);
        assertThat(Npm.run(
                        "node",
                        "src/test/js/verify-webhook.js",
                        secret,
                        call.header("webhook-id"),
                        call.header("webhook-timestamp"),
                        call.header("webhook-signature"),
                        call.body()))
                .contains("user.migrate", email);
        assertThat(app.manage().get("/migration-hook").body() + database().dump())
                .doesNotContain(secret, "old secret");
    }

    @Test
    void aUserWhoWasDeletedThereStaysOut() {
        former.on(
                "/check",
                request -> StandIn.Reply.json(
                        200, Map.of("email", email, "email_verified", true, "deleted_at", "2024-01-02")));

        app.trySignIn(email, "old secret").expectProblem(401, "invalid_credentials");
    }

    @Test
    void itGivesAnImportedUserAPasswordButOpensNobodyElse() {
        app.trySignIn("someone@example.com", "old secret").expectProblem(503, "unavailable");
        String id = app.createUser("email", email, "password", null).text("id");
        app.trySignIn(email, "old secret").expect(401);
        app.trySignIn("ada", "old secret").expect(401);
        app.manage().delete("/users/" + id).expect(204);
        app.importText("email,verified\n" + email + ",true");
        app.trySignIn(email, "old secret").expectStep("complete");
    }

    @Test
    void itsWordOnAnImportedUserCountsInFullButOnlyForThatUser() {
        app.importText("id,email,verified\n3," + email + ",true");
        former.on(
                "/check",
                request -> StandIn.Reply.json(200, Map.of("id", "99", "email", email, "totp_secret", Moved.TOTP)));
        app.trySignIn("mallory", "any").expect(401);
        app.trySignIn(email, "any").expectStep("needs_second_factor");
    }

    @Test
    void whatItAddsToAnImportedUserShowsAtOnceAndSignsNobodyOut() {
        app.importText("email,verified\n" + email + ",true");
        Device earlier = app.device(app.tryEmailCode(email));
        earlier.expectSignedIn();

        app.trySignIn(email, "old secret").expectStep("complete");

        assertThat(earlier.me().get("").expect(200).text("given_name")).isEqualTo("Ada");
        assertThat(app.eventTypes()).contains("user.updated").doesNotContain("user.password_changed");
    }

    @Test
    void itsBanOfAnImportedUserEndsTheirSessions() {
        app.importText("email,verified\n" + email + ",true");
        Device earlier = app.device(app.tryEmailCode(email));
        earlier.expectSignedIn();
        former.on("/check", request -> StandIn.Reply.json(200, Map.of("email", email, "banned", true)));

        app.trySignIn(email, "old secret").expectProblem(403, "user_banned");

        earlier.expectSignedOut();
        assertThat(app.eventTypes()).contains("user.banned");
    }

    @Test
    void itsFailureIsNoWrongPasswordAndItsGuessesAreLimited() {
        IntStream.range(0, 10).forEach(i -> app.trySignIn(email, "guess " + i).expect(401));
        app.trySignIn(email, "old secret").expect(429);
        former.on("/check", request -> StandIn.Reply.status(500));
        app.trySignIn(newEmail(), "old secret").expectProblem(503, "unavailable");
        app.manage().json("PUT", "/migration-hook", "url", "https://127.0.0.2/").expectInvalid("url", "public address");
        app.manage().delete("/migration-hook").expect(204);
        app.trySignIn(newEmail(), "old secret").expect(401);
    }
}
