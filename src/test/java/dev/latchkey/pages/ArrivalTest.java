package dev.latchkey.pages;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.model.net.Urls;
import dev.latchkey.support.Answer;
import dev.latchkey.support.AuthenticatorApp;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.Map;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;

/** Whoever has proven themselves arrives signed in, where they were going. */
@QuarkusTest
class ArrivalTest extends ServerTest {
    private static final String HOME = "https://shop.example/start?lang=de#top";

    private final TestApp app = newApp("home_url", HOME);
    private final Surfer browser = new Surfer();

    private void expectAtHomeAs(Surfer.Tab tab, String email) {
        assertThat(tab.url()).isEqualTo("https://shop.example/start?lang=de&iss=" + Urls.encode(app.issuer()) + "#top");
        RelyingParty client = app.createClient();
        assertThat(client.userInfo(client.exchange(
                        tab.surfer().open(client.authorizeUrl("prompt", "none", "scope", "openid email")))))
                .containsEntry("email", email);
    }

    private Surfer.Tab startSignUp(String url, String email) {
        return browser.open(url)
                .press("Create account", "email", email, "password", PASSWORD)
                .expect("Check your e-mail");
    }

    private static String followUrl(Surfer.Tab waiting) {
        Element mark = waiting.answer().html().selectFirst("[data-once-signed-in]");
        assertThat(mark).as("where the waiting tab follows").isNotNull();
        return TestServer.url + mark.attr("data-once-signed-in");
    }

    private static boolean isTime(Surfer surfer, String followUrl) {
        return Http.to(followUrl)
                .with("Accept", "application/json")
                .with("Cookie", String.join("; ", surfer.cookies()))
                .get("")
                .expect(200)
                .json()
                .get("signed_in")
                .booleanValue();
    }

    @Test
    void everyWayHomeTellsThePageToSignIn() {
        String email = app.createUser().text("email");
        expectAtHomeAs(browser.open(app.issuer() + "/sign-in").signIn(email), email);
        expectAtHomeAs(browser.open(app.issuer() + "/sign-up"), email);
        expectAtHomeAs(browser.open(app.issuer() + "/account").click("Continue to Acme"), email);
    }

    @Test
    void aResetLinkSignsInABrowserThatDidNotAskForIt() {
        String email = app.createUser().text("email");
        String link = app.forgot(email).link();
        expectAtHomeAs(browser.open(link).press("Set password", "password", OTHER_PASSWORD), email);
        expectAtHomeAs(browser.open(link).expect("no longer works").click("Sign in"), email);
    }

    @Test
    void aResetLinkInAnotherBrowserStillAsksForTheSecondFactor() {
        Device user = app.signUp();
        AuthenticatorApp.enroll(user);
        Surfer.Tab asked = browser.open(app.forgot(user.email()).link())
                .press("Set password", "password", OTHER_PASSWORD)
                .expect("Enter your code");
        assertThat(asked.text()).contains("Your new password is saved");
        assertThat(browser.cookie("latchkey_session")).isNull();
    }

    @Test
    void aSignUpLinkSignsInAnotherBrowserOnlyWithThePassword() {
        String email = newEmail();
        startSignUp(app.issuer() + "/sign-up", email);
        Surfer phone = browser.neighbour();
        Surfer.Tab confirmed =
                phone.open(mailbox().next(email).link()).press("Confirm").expect("is confirmed");
        assertThat(phone.cookie("latchkey_session")).isNull();
        expectAtHomeAs(confirmed.press("Sign in", "password", PASSWORD), email);

        String contested = newEmail();
        app.startSignUp(contested, OTHER_PASSWORD);
        mailbox().next(contested);
        startSignUp(app.issuer() + "/sign-up", contested);
        expectAtHomeAs(
                new Surfer().open(mailbox().next(contested).link()).press("Confirm", "password", PASSWORD), contested);
    }

    @Test
    void aWaitingTabLearnsOfTheSignInOfItsOwnBrowserAlone() {
        String email = newEmail();
        String follow = followUrl(startSignUp(app.issuer() + "/sign-up", email));
        assertThat(isTime(browser, follow)).isFalse();
        browser.open(follow).expect("Sign in to Acme");
        browser.open(mailbox().next(email).link()).press("Confirm");
        assertThat(isTime(browser, follow)).isTrue();
        assertThat(isTime(new Surfer(), follow)).isFalse();
        expectAtHomeAs(browser.open(follow), email);

        Surfer.Tab sent = browser.open(app.issuer() + "/forgot-password").press("Send the link", "email", email);
        assertThat(isTime(browser, followUrl(sent))).as("an earlier sign-in").isFalse();
        browser.open(mailbox().next(email, "new password").link()).press("Set password", "password", OTHER_PASSWORD);
        expectAtHomeAs(sent.reload(), email);
        browser.open(app.issuer() + "/signed-in?since=soon").answer().expect(400);
    }

    @Test
    void aWaitingTabSendsNoSecondReplyToAClientUnasked() {
        RelyingParty client = app.createClient();
        String email = newEmail();
        String follow = followUrl(startSignUp(client.authorizeUrl("prompt", "create"), email));
        client.exchange(browser.open(mailbox().next(email).link()).press("Confirm"));
        TestClock.advance(Duration.ofMinutes(20));
        assertThat(browser.open(follow)
                        .expect("You are signed in")
                        .click("Continue in this tab")
                        .result())
                .containsKey("code");
    }

    @Test
    void aChangedAddressLeadsBackToTheAccountPage() {
        String email = app.createUser().text("email");
        String changed = newEmail();
        browser.open(app.issuer() + "/account/email").signIn(email).press("Mail me a code", "email", changed);
        assertThat(browser.open(mailbox().next(changed).link())
                        .press("Confirm")
                        .expect("Your account")
                        .text())
                .contains(changed);
    }

    @Test
    void aMethodThatIsSwitchedOffMidwaySignsNobodyIn() {
        Device user = app.signUp();
        AuthenticatorApp totp = AuthenticatorApp.enroll(user);
        Answer step = app.trySignIn(user.email(), PASSWORD).expectStep("needs_second_factor");
        String newcomer = newEmail();
        Answer signUp = app.startSignUp(newcomer, PASSWORD);
        String reset = app.forgot(app.createUser().text("email")).token();
        app.manage().patch("", "sign_in_methods", Map.of("password", false)).expect(200);

        app.secondFactor(step, "totp", "code", totp.code(1)).expectProblem(403, "method_disabled");
        app.verify(signUp, mailbox().next(newcomer).code()).expectProblem(403, "method_disabled");
        assertThat(app.manage().get("/users?query=" + newcomer).each("id")).isEmpty();
        app.api()
                .post("/password/reset", "token", reset, "password", OTHER_PASSWORD)
                .expectProblem(403, "method_disabled");
    }

    @Test
    void linksThatBelongToPasswordsWorkWithEmailCodesOff() {
        app.manage().patch("", "sign_in_methods", Map.of("email_code", false)).expect(200);
        String email = app.createUser("email_verified", false).text("email");
        browser.open(app.issuer() + "/sign-in").signIn(email).expect("Check your e-mail");
        expectAtHomeAs(browser.open(mailbox().next(email).link()).press("Confirm"), email);
        app.api()
                .post("/password/reset", "token", app.forgot(email).token(), "password", OTHER_PASSWORD)
                .expectStep("complete");
    }
}
