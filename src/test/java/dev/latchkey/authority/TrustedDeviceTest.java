package dev.latchkey.authority;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Authenticator;
import dev.latchkey.support.AuthenticatorApp;
import dev.latchkey.support.Device;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.Trigger;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Trust in a device ends with the factors that it was given for. */
@QuarkusTest
class TrustedDeviceTest extends ServerTest {
    enum Change {
        AUTHENTICATOR_REPLACED,
        RECOVERY_CODES_RENEWED,
        PASSKEY_REMOVED,
        ADDRESS_CHANGED
    }

    @ParameterizedTest
    @EnumSource
    void aTrustedDeviceIsAskedAgain(Change change) {
        TestApp app = newApp();
        Device user = app.signIn(app.createUser("username", "ada").text("email"));
        String passkey = change == Change.PASSKEY_REMOVED
                ? new Authenticator().register(user).text("id")
                : null;
        AuthenticatorApp phone = AuthenticatorApp.enroll(user);
        String trust = app.secondFactor(
                        app.trySignIn("ada", PASSWORD), "totp", "code", phone.code(0), "trust_device", true)
                .text("device_token");
        Supplier<Answer> signIn = () -> app.api()
                .with("Latchkey-Device-Token", trust)
                .post("/sign-in", "identifier", "ada", "password", PASSWORD);
        signIn.get().expectStep("complete");

        switch (change) {
            case AUTHENTICATOR_REPLACED -> AuthenticatorApp.enroll(user);
            case RECOVERY_CODES_RENEWED -> user.me().post("/recovery-codes").expect(200);
            case PASSKEY_REMOVED -> user.me().delete("/passkeys/" + passkey).expect(204);
            case ADDRESS_CHANGED ->
                app.manage()
                        .patch("/users/" + user.userId(), "email", newEmail(), "email_verified", true)
                        .expect(200);
        }

        signIn.get().expectStep("needs_second_factor");
    }

    @Test
    void aFactorThatIsReplacedWhileItIsBeingPassedEarnsNoTrust() {
        TestApp app = newApp();
        AuthenticatorApp phone = AuthenticatorApp.enroll(
                app.signIn(app.createUser("username", "ada").text("email")));
        Answer asked = app.trySignIn("ada", PASSWORD);
        String replace = "UPDATE users SET credentials_version = credentials_version + 1 WHERE id = NEW.user_id";

        try (var unused = new Trigger(database(), app, "INSERT ON devices", replace)) {
            Answer passed = app.secondFactor(asked, "totp", "code", phone.code(0), "trust_device", true);

            passed.expectStep("complete");
            assertThat(passed.json().hasNonNull("device_token")).isFalse();
        }
    }

    @Test
    void anAuthenticatorThatWasBeingSetUpEndsWithTheOtherSessionsAndWithThePassword() {
        TestApp app = newApp();
        Device user = app.signIn(app.createUser().text("email"));
        for (Supplier<Answer> change : List.<Supplier<Answer>>of(
                () -> user.me().delete("/sessions"),
                () -> app.manage().patch("/users/" + user.userId(), "password", PASSWORD))) {
            AuthenticatorApp begun =
                    new AuthenticatorApp(user.me().post("/totp").text("secret"), List.of());

            assertThat(change.get().status()).isLessThan(300);

            Device again = user.me().get("").status() == 200 ? user : app.signIn(user.email());
            again.me().post("/totp/confirm", "code", begun.code(0)).expectProblem(401, "invalid_code");
        }
    }
}
