package dev.latchkey.factors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Authenticator;
import dev.latchkey.support.Chromium;
import dev.latchkey.support.Device;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.virtualauthenticator.VirtualAuthenticatorOptions;

/** Passkeys in Chromium, also as password managers and older browsers change it. */
@FullTier
@QuarkusTest
class PasskeyBrowserTest extends ServerTest {
    /** A tenant's own form, written as docs/sign-in.md shows it. */
    private static final String OWN_FORM = """
            const [server, issuer, token, done] = arguments;
            const call = async (path, body = {}) => (await fetch(`${issuer}/v1${path}`, {
              method: "POST",
              headers: { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) },
              body: JSON.stringify(body),
            })).json();
            import(`${server}/assets/webauthn.js`).then(async ({ createPasskey, getPasskey }) => token
              ? (await call("/me/passkeys", await createPasskey(await call("/me/passkeys/options")))).rp_id
              : (await call("/sign-in/passkey", await getPasskey(await call("/sign-in/passkey/options")))).user.email
            ).then(done, (error) => done(String(error)));""";

    private static void plugIn(Chromium browser) {
        browser.driver()
                .addVirtualAuthenticator(new VirtualAuthenticatorOptions()
                        .setTransport(VirtualAuthenticatorOptions.Transport.INTERNAL)
                        .setHasResidentKey(true)
                        .setHasUserVerification(true)
                        .setIsUserVerified(true));
    }

    private static void beforeEachPage(Chromium browser, String script) {
        browser.driver().executeCdpCommand("Page.addScriptToEvaluateOnNewDocument", Map.of("source", script));
    }

    /** The virtual authenticator accepts an offer of autofill by itself, which would leave no form to use. */
    private static void withoutAutofill(Chromium browser) {
        beforeEachPage(
                browser,
                "delete PublicKeyCredential.isConditionalMediationAvailable; delete Credential.isConditionalMediationAvailable");
    }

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

    @ParameterizedTest
    @ValueSource(
            strings = {
                "passwordManager('buffers', true)",
                "passwordManager('arrays', true)",
                "passwordManager('views', false)",
                "passwordManager('objects', false)",
                "passwordManager('base64', false)",
                "olderBrowser()"
            })
    void everyCeremonyWorksWith(String quirk) throws IOException {
        // The hosted pages are outside this domain, and so keep their own host.
        TestApp app = newApp("allowed_origins", List.of("https://example.com"));
        app.manage().patch("", "passkey_rp_id", "example.com");
        String email = app.createUser().text("email");
        try (Chromium browser = new Chromium()) {
            beforeEachPage(browser, Files.readString(Path.of("src/test/js/password-manager.js")) + quirk);
            browser.open(app.issuer() + "/sign-in").signIn(email).expect("Your account");
            plugIn(browser);
            browser.click("Add a passkey")
                    .type("Name", "Vault")
                    .click("Create a passkey")
                    .expect("Vault");
            signInAgain(browser).expect("Last used");

            withoutAutofill(browser);
            signInAgain(browser).click("Use a passkey").expect("Signed in as " + email);

            app.manage().patch("", "second_factors", Map.of("required", true)).expect(200);
            signInAgain(browser)
                    .signIn(email)
                    .expect("Use your passkey")
                    .click("Use a passkey")
                    .expect("Your account");
        }
    }

    @Test
    void aTenantsOwnFormFindsAPasskeyFromBeforeTheSettingAndSharesANewOne() {
        try (StandIn site = new StandIn().on("/", request -> StandIn.Reply.html("<title>Shop</title>"));
                Chromium browser = new Chromium(
                        "--host-resolver-rules=MAP *.localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost")) {
            String shop = site.url("").replace("127.0.0.1", "shop.localhost");
            String www = shop.replace("//", "//www.");
            TestApp app = newApp("allowed_origins", List.of(shop, www));
            Function<String, Object> form =
                    token -> browser.driver().executeAsyncScript(OWN_FORM, TestServer.url, app.issuer(), token);
            Device early = app.signUp();
            Device later = app.signUp();
            plugIn(browser.open(www));
            assertThat(form.apply(early.accessToken())).isEqualTo("www.shop.localhost");

            app.manage().patch("", "passkey_rp_id", "shop.localhost").expect(200);
            Authenticator onAnotherDevice = new Authenticator();
            onAnotherDevice.origin = shop;
            onAnotherDevice.register(app.signUp());
            assertThat(form.apply("")).isEqualTo(early.email());

            assertThat(form.apply(later.accessToken())).isEqualTo("shop.localhost");
            assertThat(form.apply("")).as("the RP ID that worked last").isEqualTo(early.email());
            browser.open(shop);
            assertThat(form.apply("")).isEqualTo(later.email());
        }
    }

    private static Chromium signInAgain(Chromium browser) {
        return browser.click("Sign out").expect("signed out").click("Sign in again");
    }
}
