package dev.latchkey.factors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Authenticator;
import dev.latchkey.support.AuthenticatorApp;
import dev.latchkey.support.Device;
import dev.latchkey.support.Person;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What a change to a user's factors or address does to the sign-ins around it. */
@QuarkusTest
class FactorChangesTest extends ServerTest {
    @Test
    void aFactorResetEndsASignInThatHasPassedTheLostFactor() {
        TestApp app = newApp();
        Device device = app.signUp();
        AuthenticatorApp phone = AuthenticatorApp.enroll(device);
        app.manage()
                .patch("/users/" + device.userId(), "required_actions", List.of("set_password"))
                .expect(200);
        Answer step = app.secondFactor(app.trySignIn(device.email(), PASSWORD), "totp", "code", phone.code(0))
                .expectStep("needs_new_password");

        app.manage().delete("/users/" + device.userId() + "/factors").expect(204);

        app.api()
                .post("/sign-in/new-password", "flow_token", step.text("flow_token"), "password", OTHER_PASSWORD)
                .expectProblem(401, "invalid_token");
    }

    @Test
    void provingANewAddressDoesNotLiftAPasskeyFactor() {
        TestApp app = newApp();
        Device device = app.signUp();
        new Authenticator().register(device);
        String recoveryCode =
                device.me().post("/factors", "method", "passkey").expect(200).text("recovery_codes.0");
        String mistyped = newEmail();
        app.manage().patch("/users/" + device.userId(), "email", mistyped).expect(200);

        Answer step = app.api()
                .post("/password/reset", "token", app.forgot(mistyped).token(), "password", OTHER_PASSWORD)
                .expectStep("needs_second_factor");

        assertThat(step.text("methods")).isEqualTo("[\"recovery_code\"]");
        app.secondFactor(step, "recovery_code", "code", recoveryCode).expectStep("complete");
    }

    @Test
    void anAddressAtAProviderNeitherPassesTheEmailFactorNorLinksBeforeIt() {
        TestApp app = newApp();
        TestServer.vendors.connect(app, "github");
        Device device = app.signUp();
        String recoveryCode =
                device.me().post("/factors", "method", "email").expect(200).text("recovery_codes.0");
        TestServer.vendors.seat(Person.with(device.email(), true));

        Surfer.Tab tab = new Surfer().open(app.issuer() + "/social/github").expect("Enter a recovery code");

        assertThat(tab.text()).doesNotContain("Mail me a code");
        assertThat(device.me().get("/identities").each("provider")).isEmpty();
        tab.press("Continue", "code", recoveryCode).expect("Your account");
        assertThat(device.me().get("/identities").each("provider")).containsExactly("github");
    }

    @Test
    void theMailboxCannotBecomeSomeonesOnlyFactorTwice() {
        TestApp app = newApp();
        Device device = app.device(app.tryEmailCode(newEmail()));
        device.me().post("/factors", "method", "email").expectProblem(409, "last_sign_in_method");
        app.tryEmailCode(device.email()).expectStep("complete");
    }

    @Test
    void theLimitOnMailLeavesRecoveryCodesUsable() {
        TestApp app = newApp();
        Device device = app.signUp();
        String recoveryCode = device.me().post("/factors", "method", "email").text("recovery_codes.0");
        IntStream.range(0, 6)
                .forEach(i -> app.trySignIn(device.email(), PASSWORD).expectStep("needs_second_factor"));
        app.secondFactor(app.trySignIn(device.email(), PASSWORD), "recovery_code", "code", recoveryCode)
                .expectStep("complete");
    }

    @Test
    void aLinkCannotChooseTheKeyThatIsShown() {
        TestApp app = newApp();
        Surfer surfer = new Surfer();
        surfer.open(app.issuer() + "/account").signIn(app.createUser().text("email"));
        assertThat(surfer.open(app.issuer() + "/account/totp?secret=EVIL&otpauth=x")
                        .answer()
                        .body())
                .doesNotContain("EVIL", "<svg");
    }

    @Test
    void aUserWhomTheTenantMadeCanUseAProviderWhileSignUpIsClosed() {
        TestApp app = newApp("sign_up", "closed");
        TestServer.vendors.connect(app, "github");
        String email = app.createUser("email_verified", false).text("email");
        TestServer.vendors.seat(Person.with(email, true));
        new Surfer()
                .open(app.issuer() + "/social/github")
                .expect("Check your e-mail")
                .press("Continue", "code", mailbox().next(email).code())
                .expect("Your account");
    }
}
