package dev.latchkey.signin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Pages;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.text.Normalizer;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

@QuarkusTest
class PasswordTest extends ServerTest {
    @Test
    void aWrongPasswordAndAnUnknownUserGetTheSameReply() {
        TestApp app = newApp();
        String wrong = app.trySignIn(app.createUser().text("email"), OTHER_PASSWORD)
                .expectProblem(401, "invalid_credentials")
                .body();

        assertThat(app.trySignIn(newEmail(), PASSWORD).body()).isEqualTo(wrong);
        assertThat(app.trySignIn("no such name!", PASSWORD).body()).isEqualTo(wrong);
        assertThat(app.trySignIn(app.createUser("password", null).text("email"), PASSWORD)
                        .body())
                .isEqualTo(wrong);
        assertThat(app.trySignIn(app.createUser("banned", true).text("email"), OTHER_PASSWORD)
                        .body())
                .isEqualTo(wrong);
    }

    @Test
    void usersOfOneAppAreUnknownToAnother() {
        TestApp app = newApp();
        app.tenant().createApp().trySignIn(app.signUp().email(), PASSWORD).expect(401);
        app.trySignIn(app.tenant().owner().email(), PASSWORD).expect(401);
    }

    @Test
    void anUnverifiedUserMustProveTheAddressFirst() {
        TestApp app = newApp();
        String email = app.createUser("email_verified", false).text("email");

        Answer step = app.trySignIn(email, PASSWORD).expectStep("needs_email_verification");
        app.device(app.verify(step, mailbox().next(email).code())).expectSignedIn();
        app.signIn(email).expectSignedIn();
    }

    @Test
    void aBanDuringVerificationHolds() {
        TestApp app = newApp();
        Answer user = app.createUser("email_verified", false);
        Answer step = app.trySignIn(user.text("email"), PASSWORD);
        app.manage().patch("/users/" + user.text("id"), "banned", true);

        app.verify(step, mailbox().next(user.text("email")).code()).expectProblem(403, "user_banned");
    }

    @Test
    void everyByteOfALongPasswordCounts() {
        TestApp app = newApp();
        String password = "x".repeat(1023) + "1";
        String email = app.createUser("password", password).text("email");

        app.trySignIn(email, password.substring(0, 72)).expect(401);
        app.trySignIn(email, "x".repeat(1023) + "2").expect(401);
        app.trySignIn(email, password).expectStep("complete");
        app.trySignIn(email, password + "!").expectInvalid("password", "1024 bytes");
    }

    @Test
    void composedAndDecomposedLettersAreOnePasswordButSpacesCount() {
        TestApp app = newApp();
        String email = app.createUser("password", " crème brûlée à minuit ").text("email");

        app.trySignIn(email, Normalizer.normalize(" crème brûlée à minuit ", Normalizer.Form.NFD))
                .expectStep("complete");
        app.trySignIn(email, "crème brûlée à minuit").expect(401);
    }

    @Test
    void aHashWithOtherParametersIsReplacedAtSignIn() {
        TestApp app = newApp();
        Answer user = app.createUser();
        // The test vector of the reference implementation, for the password "password".
        String foreign = "$argon2id$v=19$m=65536,t=2,p=1$c29tZXNhbHQ$CTFhFdXPJO1aFaMaO6Mm5c8y7cJHAph8ArZWb2GRPPc";
        database().column("UPDATE users SET password_hash = ? WHERE id = ?", foreign, user.text("id"));

        app.trySignIn(user.text("email"), "password").expectStep("complete");

        assertThat(database()
                        .column("SELECT password_hash FROM users WHERE id = ?", user.text("id"))
                        .get(0))
                .startsWith("$argon2id$v=19$m=256,t=1,p=1$");
        app.trySignIn(user.text("email"), "password").expectStep("complete");
    }

    @Test
    void aResetSetsThePasswordOnceAndEndsTheSessions() {
        TestApp app = newApp();
        Device before = app.signUp();
        String older = app.forgot(before.email()).token();
        String token = app.forgot(before.email()).token();

        app.api()
                .post("/password/reset", "token", token, "password", "password")
                .expectInvalid("password", "common");
        List<Answer> answers =
                atOnce(4, i -> app.api().post("/password/reset", "token", token, "password", OTHER_PASSWORD));

        assertThat(answers).map(Answer::status).containsOnly(200, 401).containsOnlyOnce(200);
        before.expectSignedOut();
        app.api().post("/password/reset", "token", older, "password", PASSWORD).expectProblem(401, "invalid_token");
        app.trySignIn(before.email(), PASSWORD).expect(401);
        app.trySignIn(before.email(), OTHER_PASSWORD).expectStep("complete");
        assertThat(mailbox().next(before.email()).subject()).contains("password", "changed");
    }

    @Test
    void theResetPageShowsFaultsBesideTheField() {
        TestApp app = newApp();
        String email = app.signUp().email();
        String link = app.forgot(email).link();

        Answer refused = Pages.follow(app.http(), link, "password", "short").expect(400);
        assertThat(refused.html().select("#password-note").text()).contains("at least 8");
        Pages.submit(app.http(), refused, "password", OTHER_PASSWORD).expect(200);
        app.trySignIn(email, OTHER_PASSWORD).expectStep("complete");
    }

    @Test
    void aFormSentFromAnotherSiteIsRefused() {
        TestApp app = newApp();
        Answer page = app.http().get(app.forgot(app.signUp().email()).link());
        assertThat(page.header("Content-Security-Policy")).contains("default-src 'none'", "frame-ancestors 'none'");

        Pages.submit(app.http().with("Origin", "https://evil.example"), page, "password", OTHER_PASSWORD)
                .expect(403);
        Pages.submit(app.http().with("Sec-Fetch-Site", "same-site"), page, "password", OTHER_PASSWORD)
                .expect(403);
        Pages.submit(app.http().with("Origin", TestServer.url), page, "password", OTHER_PASSWORD)
                .expect(200);
    }

    @Test
    void aResetLinkLastsThirtyMinutes() {
        TestApp app = newApp();
        String email = app.signUp().email();
        TestClock.stop();
        Mailbox.Letter mail = app.forgot(email);

        TestClock.advance(Duration.ofMinutes(30).minusSeconds(1));
        app.http().get(mail.link()).expect(200);
        TestClock.advance(Duration.ofSeconds(1));
        app.api()
                .post("/password/reset", "token", mail.token(), "password", OTHER_PASSWORD)
                .expect(401);
    }

    @Test
    void aResetDoesNotLiftABan() {
        TestApp app = newApp();
        String token = app.forgot(app.createUser("banned", true).text("email")).token();
        app.api()
                .post("/password/reset", "token", token, "password", OTHER_PASSWORD)
                .expectProblem(403, "user_banned");
    }

    @Test
    void anUnknownAddressGetsTheSameReplyAndNoMail() {
        TestApp app = newApp();
        String email = newEmail();
        app.api().post("/password/forgot", "email", email).expect(202);
        awaitOutbox(app);
        assertThat(mailbox().all(email)).isEmpty();
    }

    @Test
    void changingThePasswordNeedsTheOldOneAndEndsTheOtherSessions() {
        TestApp app = newApp();
        Device phone = app.signUp();
        Device laptop = app.signIn(phone.email());
        String resetToken = app.forgot(phone.email()).token();

        laptop.me().post("/password", "password", OTHER_PASSWORD).expectInvalid("current_password", "required");
        laptop.me()
                .post("/password", "current_password", "wrong", "password", OTHER_PASSWORD)
                .expectProblem(401, "invalid_credentials");
        laptop.me()
                .post("/password", "current_password", PASSWORD, "password", OTHER_PASSWORD)
                .expect(204);

        laptop.refreshed().expectSignedIn();
        phone.expectSignedOut();
        app.api()
                .post("/password/reset", "token", resetToken, "password", PASSWORD)
                .expect(401);
        assertThat(mailbox().next(phone.email()).subject()).contains("password", "changed");
    }
}
