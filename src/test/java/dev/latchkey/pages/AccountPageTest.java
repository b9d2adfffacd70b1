package dev.latchkey.pages;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.zxing.BinaryBitmap;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.qrcode.QRCodeReader;
import dev.latchkey.support.Answer;
import dev.latchkey.support.AuthenticatorApp;
import dev.latchkey.support.Chromium;
import dev.latchkey.support.Device;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;

@QuarkusTest
class AccountPageTest extends ServerTest {
    private final Surfer browser = new Surfer();
    private TestApp app;
    private Device phone;
    private Surfer.Tab account;

    @BeforeEach
    void signIn() {
        app = newApp();
        phone = app.signUp();
        account = browser.open(app.issuer() + "/account").signIn(phone.email()).expect("Your account");
    }

    @Test
    void usersChangeTheirProfileAddressAndPassword() {
        assertThat(account.click("Edit profile")
                        .press("Save", "username", "no spaces")
                        .answer()
                        .html()
                        .select("#username-note")
                        .text())
                .contains("letters");
        Surfer.Tab saved = account.click("Edit profile").press("Save", "given_name", "<i>Ida</i>", "username", "ida");
        assertThat(saved.text()).contains("<i>Ida</i>");

        String email = newEmail();
        account.click("Change address")
                .press("Mail me a code", "email", email)
                .press("Confirm", "code", mailbox().next(email).code())
                .expect("Your account");
        account.click("Change password")
                .press("Set password", "current_password", PASSWORD, "password", OTHER_PASSWORD)
                .expect("Your account");
        app.trySignIn(email, OTHER_PASSWORD).expectStep("complete");
        phone.expectSignedOut();
    }

    @Test
    void usersEndSessionsAndConsentsAndDownloadTheirData() {
        RelyingParty client = app.createClient("first_party", false);
        browser.open(client.authorizeUrl()).press("Allow");
        app.manage().patch("/users/" + phone.userId(), "private_metadata", Map.of("note", "hush"));

        Answer data = account.click("Download").answer();
        assertThat(data.header("Content-Disposition")).startsWith("attachment");
        assertThat(data.body())
                .contains(phone.email(), "Notes", "session.created")
                .doesNotContain("hush", "argon2");

        account.reload().press("Withdraw access").press("Sign it out");
        phone.expectSignedOut();
        browser.open(client.authorizeUrl()).expect("Allow Notes");
    }

    @Test
    void aSensitiveTaskAsksForANewSignInAndThenComesBack() {
        Surfer.Tab opened = account.click("Delete my account");
        TestClock.advance(Duration.ofMinutes(10));

        Surfer.Tab question = opened.press("Delete", "email", phone.email())
                .signIn(phone.email())
                .expect("Delete your account");
        phone.expectSignedIn();
        question.press("Delete", "email", newEmail()).answer().expect(400);
        assertThat(question.press("Delete", "email", phone.email()).text()).contains("has been deleted");
        phone.expectSignedOut();
    }

    @Test
    void aTaskNeedsTheFormsToken() {
        browser.post(app.issuer() + "/account/sessions", "action", "account_sessions")
                .answer()
                .expect(403);
        phone.expectSignedIn();
    }

    @FullTier
    @Test
    void theQrCodeTheStepsAndTheAccountPageWorkInARealBrowser() throws Exception {
        TestServer.vendors.connect(app, "github");
        try (Chromium chromium = new Chromium()) {
            chromium.open(app.issuer() + "/account")
                    .signIn(phone.email())
                    .click("Set up")
                    .expect("Scan the QR code")
                    .audit("totp");
            var picture = ImageIO.read(new ByteArrayInputStream(
                    chromium.driver().findElement(By.className("qr")).getScreenshotAs(OutputType.BYTES)));
            var pixels = new RGBLuminanceSource(
                    picture.getWidth(),
                    picture.getHeight(),
                    picture.getRGB(0, 0, picture.getWidth(), picture.getHeight(), null, 0, picture.getWidth()));
            String scanned = new QRCodeReader()
                    .decode(new BinaryBitmap(new HybridBinarizer(pixels)))
                    .getText();
            AuthenticatorApp authenticator = new AuthenticatorApp(
                    StandIn.parameters(URI.create(scanned).getRawQuery()).get("secret"), List.of());

            chromium.type("Code", authenticator.code(0), Keys.ENTER)
                    .expect("recovery codes")
                    .audit("recovery-codes")
                    .click("I have saved them")
                    .expect("10 left")
                    .audit("account");
            for (String task : List.of(
                    "profile",
                    "email",
                    "email-code",
                    "password",
                    "delete",
                    "factor-off",
                    "recovery-codes",
                    "passkey-name")) {
                chromium.open(app.issuer() + "/account/" + task).audit("account-" + task);
            }
            app.manage().patch("", "terms", Map.of("url", "https://shop.example/terms", "version", "1"));
            app.manage().patch("/users/" + phone.userId(), "notice", "We are moving.\nSoon.");

            chromium.open(app.issuer() + "/account")
                    .click("Sign out")
                    .click("Sign in again")
                    .signIn(phone.email())
                    .expect("Enter your code")
                    .audit("second-factor");
            chromium.click("Trust this device for 30 days")
                    .type("Code", authenticator.code(1), Keys.ENTER)
                    .expect("Accept the terms")
                    .audit("terms");
            chromium.click("I accept")
                    .expect("We are moving.")
                    .audit("notice")
                    .click("Continue")
                    .expect("Devices that skip");
            chromium.click("Sign out")
                    .click("Sign in again")
                    .signIn(phone.email())
                    .expect("Your account");
        }
    }
}
