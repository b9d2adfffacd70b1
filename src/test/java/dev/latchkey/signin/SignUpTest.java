package dev.latchkey.signin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Pages;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class SignUpTest extends ServerTest {
    @Test
    void theMailedCodeFinishesASignUp() throws Exception {
        TestApp app = newApp();
        String email = newEmail();
        Answer step = app.api()
                .post(
                        "/sign-up",
                        "email",
                        email,
                        "password",
                        PASSWORD,
                        "username",
                        "Ida",
                        "given_name",
                        " Ida ",
                        "family_name",
                        "")
                .expectStep("needs_email_verification");
        assertThat(step.json().fieldNames()).toIterable().containsExactlyInAnyOrder("status", "flow_token");
        app.trySignIn(email, PASSWORD).expectProblem(401, "invalid_credentials");

        Mailbox.Letter mail = mailbox().next(email);
        assertThat(mail.html()).contains(mail.code(), mail.link());
        Answer done = app.verify(
                        step,
                        " " + mail.code().substring(0, 3) + " - " + mail.code().substring(3) + "\n")
                .expectStep("complete");

        assertThat(done.text("token_type")).isEqualTo("Bearer");
        assertThat(done.text("expires_in")).isEqualTo("900");
        assertThat(done.text("user.given_name")).isEqualTo("Ida");
        assertThat(done.text("user.email_verified")).isEqualTo("true");
        assertThat(done.json().get("user").has("private_metadata")).isFalse();
        assertThat(Jwts.verify(app, done.text("access_token")).getSubject())
                .isEqualTo(done.text("user.id"))
                .startsWith("usr_");
        app.signIn("IDA").expectSignedIn();
        app.verify(step, mail.code()).expect(401);
        assertThat(Pages.heading(app.http().get(mail.link()).expect(400))).contains("no longer works");
    }

    @Test
    void aScannerDoesNotSpendTheLink() {
        TestApp app = newApp();
        String email = newEmail();
        app.startSignUp(email, PASSWORD);
        String link = mailbox().next(email).link();
        Http scanner = app.http().fromElsewhere();
        scanner.send("HEAD", link, null, null).expect(200);
        scanner.get(link).expect(200);
        app.trySignIn(email, PASSWORD).expect(401);

        assertThat(Pages.heading(Pages.follow(app.http(), link).expect(200))).isEqualTo("Your address is confirmed");
        app.signIn(email).expectSignedIn();
    }

    @Test
    void aLinkClickedElsewhereAsksForThePassword() {
        TestApp app = newApp();
        String email = newEmail();
        app.startSignUp(email, PASSWORD);
        String link = mailbox().next(email).link();
        Http owner = app.http().fromElsewhere();

        Pages.follow(owner, link).expect(400);
        assertThat(Pages.follow(owner, link, "password", OTHER_PASSWORD)
                        .expect(400)
                        .html()
                        .select(".error")
                        .text())
                .contains("not the one");
        app.trySignIn(email, PASSWORD).expect(401);
        Pages.follow(owner, link, "password", PASSWORD).expect(200);
        app.signIn(email).expectSignedIn();
    }

    @Test
    void aStrangersPasswordDoesNotSurviveTheOwnersSignUp() {
        TestApp app = newApp();
        String email = newEmail();
        Answer owner = app.startSignUp(email, PASSWORD);
        Mailbox.Letter ownersMail = mailbox().next(email);
        Answer stranger = app.startSignUp(email, OTHER_PASSWORD);
        Mailbox.Letter strangersMail = mailbox().next(email);

        Pages.follow(app.http(), strangersMail.link()).expect(400);
        app.verify(owner, ownersMail.code()).expectStep("complete");

        app.verify(stranger, strangersMail.code()).expect(401);
        app.trySignIn(email, OTHER_PASSWORD).expect(401);
        app.signIn(email).expectSignedIn();
    }

    @Test
    void provingAnAddressTakesOverAnUnverifiedUserWithoutTheirPassword() {
        TestApp app = newApp();
        Answer made = app.createUser("email_verified", false, "password", OTHER_PASSWORD, "roles", List.of("staff"));

        Device owner = app.signUp(made.text("email"));

        assertThat(owner.userId()).isEqualTo(made.text("id"));
        app.trySignIn(owner.email(), OTHER_PASSWORD).expect(401);
    }

    @Test
    void aTakenAddressIsAnsweredLikeANewOne() {
        TestApp app = newApp();
        String taken = app.signUp().email();
        String fresh = newEmail();

        for (String email : List.of(taken, fresh)) {
            Answer step = app.startSignUp(email, OTHER_PASSWORD).expectStep("needs_email_verification");
            app.verify(step, "abcdef").expectProblem(401, "invalid_code");
            app.api()
                    .post("/verify-email/resend", "flow_token", step.text("flow_token"))
                    .expectStep("needs_email_verification");
            app.trySignIn(email, OTHER_PASSWORD).expectProblem(401, "invalid_credentials");
        }
        Mailbox.Letter mail = mailbox().next(taken);
        assertThat(mail.subject()).contains("already have an account");
        assertThat(mail.text()).doesNotContain("token=").doesNotContainPattern("\\b\\d{6}\\b");
        app.signIn(taken).expectSignedIn();
    }

    @Test
    void aCodeAllowsFiveTriesEvenAtOnce() {
        TestApp app = newApp();
        String email = newEmail();
        Answer step = app.startSignUp(email, PASSWORD);
        String code = mailbox().next(email).code();

        assertThat(atOnce(5, i -> app.verify(step, "wrong" + i).status())).containsOnly(401);
        app.verify(step, code).expectProblem(401, "invalid_code");

        Answer again = app.api().post("/verify-email/resend", "flow_token", step.text("flow_token"));
        app.verify(again, mailbox().next(email).code()).expectStep("complete");
    }

    @Test
    void guessesAddUpAcrossAttemptsAndAddresses() {
        TestApp app = newApp();
        String email = newEmail();
        for (int attempt = 0; attempt < 2; attempt++) {
            Answer step = app.startSignUp(email, PASSWORD);
            mailbox().next(email);
            for (int i = 0; i < 5; i++) {
                app.api()
                        .fromElsewhere()
                        .post("/verify-email", "flow_token", step.text("flow_token"), "code", "wrong")
                        .expect(401);
            }
        }
        app.verify(app.startSignUp(email, PASSWORD), mailbox().next(email).code())
                .expectProblem(429, "rate_limited");
    }

    @Test
    void oneCodeSentManyTimesAtOnceMakesOneUserAndOneSession() {
        TestApp app = newApp();
        String email = newEmail();
        Answer step = app.startSignUp(email, PASSWORD);
        String code = mailbox().next(email).code();

        assertThat(atOnce(5, i -> app.verify(step, code).status()))
                .containsOnly(200, 401)
                .containsOnlyOnce(200);
        assertThat(app.eventTypes()).containsOnlyOnce("user.created", "session.created");
    }

    @Test
    void theCodeLastsTenMinutesAndTheLinkADay() {
        TestApp app = newApp();
        String email = newEmail();
        TestClock.stop();
        Answer step = app.startSignUp(email, PASSWORD);
        Mailbox.Letter mail = mailbox().next(email);

        TestClock.advance(Duration.ofMinutes(10));
        app.verify(step, mail.code()).expect(401);
        TestClock.advance(Duration.ofHours(24).minusMinutes(10).minusSeconds(1));
        app.http().get(mail.link()).expect(200);
        TestClock.advance(Duration.ofSeconds(1));
        app.http().get(mail.link()).expect(400);
    }

    @ParameterizedTest
    @ValueSource(strings = {"password", "Password1!", "12345678", "qwertyuiop", "ILOVEYOU1", "P@ssw0rd123"})
    void commonPasswordsAreRefused(String password) {
        newApp().startSignUp(newEmail(), password).expectInvalid("password", "too common");
    }

    @Test
    void thePasswordPolicyNamesEachFault() {
        TestApp app = newApp("password_policy", Map.of("min_length", 30, "require_uppercase", true));
        Answer refused = app.startSignUp(newEmail(), PASSWORD).expectInvalid("password", "at least 30");
        assertThat(refused.text("errors.1.message")).contains("capital");
        app.startSignUp(newEmail(), PASSWORD + " And Then Some").expect(200);
    }

    @Test
    void aTakenUsernameIsRefused() {
        TestApp app = newApp();
        app.createUser("username", "ida");
        app.api()
                .post("/sign-up", "email", newEmail(), "password", PASSWORD, "username", "IDA")
                .expectProblem(409, "username_taken");
    }

    @Test
    void closingSignUpAlsoStopsThoseUnderWay() {
        TestApp app = newApp();
        String email = newEmail();
        Answer step = app.startSignUp(email, PASSWORD);
        app.manage().patch("", "sign_up", "closed").expect(200);

        app.startSignUp(newEmail(), PASSWORD).expectProblem(403, "sign_up_closed");
        app.verify(step, mailbox().next(email).code()).expectProblem(403, "sign_up_closed");
    }

    @Test
    void onlyAllowedDomainsSignUp() {
        TestApp app = newApp("allowed_email_domains", List.of("@Example.COM"));
        for (String email : List.of("a@evil.com", "a@sub.example.com", "a@example.com.evil.com")) {
            app.startSignUp(email, PASSWORD).expectProblem(403, "email_domain_not_allowed");
        }
        app.signUp().me().post("/email", "email", "a@evil.com").expectProblem(403, "email_domain_not_allowed");
    }

    @Test
    void anInviteOnlyAppTakesEachInvitationOnce() {
        TestApp app = newApp("sign_up", "invite_only");
        String email = newEmail();
        app.manage().post("/invitations", "email", email).expect(201);
        String token = mailbox().next(email).token();

        app.startSignUp(newEmail(), PASSWORD).expectProblem(403, "invitation_required");
        app.api()
                .post("/sign-up", "email", newEmail(), "password", PASSWORD, "invitation_token", token)
                .expectInvalid("email", "invitation");
        app.api()
                .post("/sign-up", "email", email, "password", PASSWORD, "invitation_token", token)
                .expectStep("complete");
        app.api()
                .post("/sign-up", "email", email, "password", OTHER_PASSWORD, "invitation_token", token)
                .expect(401);
        app.manage().post("/invitations", "email", email).expectProblem(409, "email_taken");
    }

    @Test
    void anInvitationOpensAPageUnlessItIsRevoked() {
        TestApp app = newApp("sign_up", "invite_only");
        String email = newEmail();
        String id = app.manage().post("/invitations", "email", email).text("id");
        assertThat(app.manage().get("/invitations").each("id")).containsExactly(id);
        String revoked = mailbox().next(email).link();
        app.manage().delete("/invitations/" + id).expect(204);
        app.http().get(revoked).expect(400);

        app.manage().post("/invitations", "email", email);
        Pages.follow(app.http(), mailbox().next(email).link(), "password", PASSWORD)
                .expect(200);
        app.signIn(email).expectSignedIn();
    }
}
