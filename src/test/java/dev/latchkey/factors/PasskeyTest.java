package dev.latchkey.factors;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Authenticator;
import dev.latchkey.support.Chromium;
import dev.latchkey.support.Device;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Issuer;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.virtualauthenticator.VirtualAuthenticatorOptions;

@QuarkusTest
class PasskeyTest extends ServerTest {
    private final Authenticator passkey = new Authenticator();

    private static void plugIn(Chromium browser) {
        browser.driver()
                .addVirtualAuthenticator(new VirtualAuthenticatorOptions()
                        .setTransport(VirtualAuthenticatorOptions.Transport.INTERNAL)
                        .setHasResidentKey(true)
                        .setHasUserVerification(true)
                        .setIsUserVerified(true));
    }

    /** The virtual authenticator accepts an offer of autofill by itself, which would leave no form to use. */
    private static void withoutAutofill(Chromium browser) {
        browser.driver()
                .executeCdpCommand(
                        "Page.addScriptToEvaluateOnNewDocument",
                        Map.of("source", "PublicKeyCredential.isConditionalMediationAvailable = async () => false"));
    }

    @FullTier
    @Test
    void chromiumRegistersAPasskeyAndSignsInWithItButNotToAnotherApp() {
        TestApp app = newApp();
        TestApp other = app.tenant().createApp();
        String email = app.createUser().text("email");
        other.createUser("email", email);
        try (Chromium browser = new Chromium()) {
            browser.open(app.issuer() + "/sign-in").signIn(email).expect("Your account");
            plugIn(browser);
            browser.click("Add a passkey")
                    .audit("passkey")
                    .type("Name", "Laptop")
                    .click("Create a passkey")
                    .expect("Laptop")
                    .click("Sign out")
                    .expect("signed out");

            browser.click("Sign in again").expect("Last used").click("Sign out").expect("signed out");
            withoutAutofill(browser);
            browser.click("Sign in again").click("Use a passkey").expect("Signed in as " + email);
            browser.open(other.issuer() + "/sign-in").click("Use a passkey").expect("passkey was not accepted");
        }
    }

    @FullTier
    @Test
    void chromiumEnrollsAPasskeyAsTheRequiredSecondFactor() {
        TestApp app = newApp("second_factors", Map.of("required", true));
        String email = app.createUser().text("email");
        try (Chromium browser = new Chromium()) {
            plugIn(browser);
            withoutAutofill(browser);
            browser.open(app.issuer() + "/sign-in")
                    .signIn(email)
                    .expect("Add a second factor")
                    .audit("enroll")
                    .click("Create a passkey")
                    .expect("recovery codes")
                    .click("I have saved them");
            browser.click("Sign out")
                    .click("Sign in again")
                    .signIn(email)
                    .expect("Use your passkey")
                    .audit("second-factor-passkey")
                    .click("Use a passkey")
                    .expect("Your account");
        }
    }

    @Test
    void anAssertionCountsOnceFromTheRightOriginWithAVerifiedUserAndARisingCounter() {
        TestApp app = newApp();
        passkey.register(app.signUp());
        Map<String, Object> assertion =
                passkey.get(app.api().post("/sign-in/passkey/options").json());
        app.api()
                .post(
                        "/sign-in/passkey",
                        assertion.entrySet().stream()
                                .flatMap(field -> Stream.of(field.getKey(), field.getValue()))
                                .toArray())
                .expectStep("complete");
        app.api().post("/sign-in/passkey", "credential", assertion).expectProblem(401, "invalid_passkey");

        passkey.origin = "https://evil.example";
        passkey.signIn(app).expect(401);
        passkey.origin = TestServer.url;
        passkey.verifiesUser = false;
        passkey.signIn(app).expect(401);
        passkey.verifiesUser = true;
        passkey.signIn(app).expectStep("complete");
        passkey.counter -= 2;
        passkey.signIn(app).expect(401);
        app.api()
                .post("/sign-in/passkey", "id", "!", "response", Map.of("clientDataJSON", "e30"))
                .expect(401);
    }

    @Test
    void asASecondFactorItMustBeThatUsersOwn() {
        TestApp app = newApp();
        Device device = app.signUp();
        Authenticator strangers = new Authenticator();
        strangers.register(app.signUp());
        passkey.register(device);
        app.signIn(device.email());
        device.me().post("/factors", "method", "passkey").expect(200);

        Answer step = app.trySignIn(device.email(), PASSWORD).expectStep("needs_second_factor");
        Supplier<JsonNode> options =
                () -> app.secondFactor(step, "passkey").json().get("passkey_options");
        app.secondFactor(step, "passkey", "credential", strangers.get(options.get()))
                .expect(401);
        app.api()
                .post("/sign-in/passkey", "credential", passkey.get(options.get()))
                .expect(401);
        app.secondFactor(step, "passkey", "credential", passkey.get(options.get()))
                .expectStep("complete");
    }

    @Test
    void anAllowedOriginHasPasskeysOfItsOwnHost() {
        TestApp app = newApp("allowed_origins", List.of("https://shop.example"));
        Issuer shop = new Issuer(app.http().with("Origin", "https://shop.example"), mailbox());
        passkey.origin = "https://shop.example";

        assertThat(passkey.register(shop.signUp()).text("rp_id")).isEqualTo("shop.example");
        passkey.signIn(shop).expectStep("complete");
        app.api()
                .with("Origin", "https://evil.example")
                .post("/sign-in/passkey/options")
                .expectProblem(403, "origin_not_allowed");
    }

    @Test
    void passkeysAreRenamedAndRemovedButNotTheLastWayIn() {
        TestApp app = newApp();
        Device device = app.signUp();
        String path = "/passkeys/" + passkey.register(device).text("id");
        app.signUp().me().delete(path).expect(404);
        device.me().patch(path, "name", "Phone").expect(200);
        assertThat(device.me().get("/passkeys").each("name")).containsExactly("Phone");

        app.manage().patch("", "sign_in_methods", Map.of("password", false));
        device.me().delete(path).expectProblem(409, "last_sign_in_method");
        app.tryEmailCode(device.email()).expectStep("complete");
        device.me().delete(path).expect(204);
        passkey.signIn(app).expect(401);
    }
}
