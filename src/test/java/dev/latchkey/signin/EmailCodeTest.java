package dev.latchkey.signin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Issuer;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

@QuarkusTest
class EmailCodeTest extends ServerTest {
    @Test
    void aCodeSignsUpAndThenIn() {
        TestApp app = newApp();
        String email = newEmail();
        Answer first = app.tryEmailCode(email).expectStep("complete");

        assertThat(first.text("user.has_password")).isEqualTo("false");
        assertThat(app.device(app.tryEmailCode(email)).userId()).isEqualTo(first.text("user.id"));
    }

    @Test
    void aLinkSignsInWhoeverHoldsItOnceAndNeverTheOneWhoAsked() {
        TestApp app = newApp();
        RelyingParty client = app.createClient();
        String email = app.createUser().text("email");
        Surfer asker = new Surfer();
        Surfer.Tab waiting = asker.open(client.authorizeUrl())
                .press("Mail me a code", "identifier", email)
                .expect("Check your e-mail");
        Mailbox.Letter mail = mailbox().next(email);

        new Surfer().open(mail.link()).reload().press("Sign in").expect("Your account");
        waiting.press("Continue", "code", mail.code()).expect("Sign in");
        app.api().post("/sign-in/email-code/verify", "token", mail.token()).expect(401);

        asker.open(client.authorizeUrl()).press("Mail me a code", "identifier", email);
        client.exchange(asker.open(mailbox().next(email).link()).press("Sign in"));
    }

    @Test
    void withSignUpClosedAStrangerGetsTheSameReplyAndNoCode() {
        TestApp app = newApp("sign_up", "closed");
        String stranger = newEmail();
        app.api().post("/sign-in/email-code", "email", stranger).expectStep("needs_email_code");

        assertThat(mailbox().next(stranger).text()).contains("no account").doesNotContain("token=");
        app.tryEmailCode(app.createUser().text("email")).expectStep("complete");
    }

    @Test
    void guessingStopsAcrossParallelCallsNewAttemptsAndChangingAddresses() {
        TestApp app = newApp();
        String email = app.createUser().text("email");
        List<Integer> statuses = new ArrayList<>();
        for (int attempt = 0; attempt < 3; attempt++) {
            String flowToken = app.api()
                    .fromElsewhere()
                    .post("/sign-in/email-code", "email", email)
                    .text("flow_token");
            Function<String, Answer> guess = code ->
                    app.api().fromElsewhere().post("/sign-in/email-code/verify", "flow_token", flowToken, "code", code);
            statuses.addAll(atOnce(8, i -> guess.apply("wrong" + i).status()));
            statuses.add(guess.apply(mailbox().next(email).code()).status());
        }
        assertThat(statuses)
                .containsOnly(401, 429)
                .filteredOn(status -> status == 401)
                .hasSize(10);
    }

    @Test
    void aCodeTakesAnUnverifiedUserOverWithoutTheirPassword() {
        TestApp app = newApp();
        String email = app.createUser("email_verified", false).text("email");
        app.tryEmailCode(email).expectStep("complete");
        app.trySignIn(email, PASSWORD).expect(401);
    }

    @Test
    void eachMethodCanBeSwitchedOff() {
        TestApp app = newApp("sign_in_methods", Map.of("password", false));
        String email = newEmail();
        app.trySignIn(email, PASSWORD).expectProblem(403, "method_disabled");
        app.startSignUp(email, PASSWORD).expectProblem(403, "method_disabled");
        Surfer.Tab page = new Surfer().open(app.issuer() + "/sign-up");
        assertThat(page.answer().html().select("[type=password]")).isEmpty();
        page.press("Create account", "email", email)
                .press("Continue", "code", mailbox().next(email).code())
                .expect("Your account");

        app.manage()
                .patch(
                        "",
                        "sign_in_methods",
                        Map.of("email_code", false, "passkey", false),
                        "second_factors",
                        Map.of("totp", false, "passkey", false))
                .expect(200);
        app.api().post("/sign-in/email-code", "email", email).expectProblem(403, "method_disabled");
        app.api().post("/sign-in/passkey/options").expectProblem(403, "method_disabled");
        app.manage()
                .patch("", "second_factors", Map.of("required", true))
                .expectInvalid("second_factors.required", "totp or passkey");
    }

    @Test
    void aNewDeviceIsReportedOnceAndTheFirstIsNot() {
        TestApp app = newApp();
        String email = app.signUp().email();
        app.signIn(email);
        for (String version : List.of("120.0", "121.0")) {
            new Issuer(
                            app.http()
                                    .with(
                                            "User-Agent",
                                            "Mozilla/5.0 (X11; Linux x86_64; rv:" + version
                                                    + ") Gecko/20100101 Firefox/" + version),
                            mailbox())
                    .signIn(email);
        }
        awaitOutbox(app);
        assertThat(mailbox().all(email))
                .filteredOn(mail -> mail.subject().startsWith("New sign-in"))
                .singleElement()
                .matches(mail -> mail.text().contains("Firefox on Linux"));
    }
}
