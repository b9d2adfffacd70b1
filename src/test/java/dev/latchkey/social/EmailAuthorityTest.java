package dev.latchkey.social;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.AuthenticatorApp;
import dev.latchkey.support.Device;
import dev.latchkey.support.Fault;
import dev.latchkey.support.Person;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Which addresses a provider can vouch for, and how the person goes on when it cannot. */
@QuarkusTest
class EmailAuthorityTest extends ServerTest {
    private final Surfer browser = new Surfer();

    private static TestApp appWith(String vendor, Object... settings) {
        TestApp app = newApp(settings);
        TestServer.vendors.connect(app, vendor);
        return app;
    }

    private static Surfer.Tab visit(Surfer surfer, TestApp app, String vendor, Person person) {
        TestServer.vendors.seat(person);
        return surfer.open(app.issuer() + "/social/" + vendor);
    }

    private static Person outsideWorkspace(String email) {
        return Person.with(email, true).but(Fault.NONE, "hd", null);
    }

    private static Surfer.Tab enterCode(Surfer.Tab tab, String email) {
        return tab.expect("Check your e-mail")
                .press("Continue", "code", mailbox().next(email).code());
    }

    @Test
    void googleOpensAUserAtAnotherMailHostOnlyAfterOurOwnCode() {
        TestApp app = appWith("google");
        Device owner = app.signUp();
        RelyingParty client = app.createClient();
        Person person = TestServer.vendors.seat(outsideWorkspace(owner.email()));

        Surfer.Tab tab = browser.open(client.authorizeUrl("provider", "google")).expect("Check your e-mail");
        var mail = mailbox().next(owner.email());
        assertThat(mail.text()).contains("link Google");
        assertThat(new Surfer().open(mail.link()).text()).contains("browser where you began");
        tab = tab.press("Continue", "code", mail.code().equals("000000") ? "111111" : "000000");
        assertThat(browser.cookie("latchkey_session")).isNull();
        assertThat(owner.me().get("/identities").each("id")).isEmpty();

        assertThat(client.userInfo(client.exchange(tab.press("Continue", "code", mail.code()))))
                .containsEntry("sub", owner.userId());
        visit(new Surfer(), app, "google", person).expect("Your account");
    }

    @Test
    void googleVouchesForGmailAndWorkspacesAlone() {
        TestApp app = appWith("google");
        for (String domain : List.of("gmail.com", "GoogleMail.com")) {
            String email = app.createUser("email", newEmail().replace("example.com", domain))
                    .text("email");
            visit(new Surfer(), app, "google", Person.with(email, false).but(Fault.NONE, "hd", null))
                    .expect("Check your e-mail");
            visit(new Surfer(), app, "google", outsideWorkspace(email)).expect("Your account");
        }
        visit(new Surfer(), app, "google", Person.with(newEmail(), true).but(Fault.NONE, "email_verified", "true"))
                .expect("Your account");
        for (Person person : List.of(
                outsideWorkspace(newEmail()),
                outsideWorkspace(newEmail().replace("@", "@gmail.com.")),
                outsideWorkspace(newEmail().replace("example", "notgmail")),
                Person.with(newEmail(), true).but(Fault.NONE, "hd", ""),
                Person.with(newEmail(), true).but(Fault.NONE, "email_verified", "false"))) {
            visit(new Surfer(), app, "google", person).expect("Check your e-mail");
        }
        assertThat(app.manage().get("/users").each("id")).hasSize(3);
    }

    @Test
    void aUserLinksByTheMailsLinkWhereNobodyMaySignUp() {
        TestApp app = appWith("google", "sign_up", "closed");
        String email = app.createUser().text("email");
        Person person = outsideWorkspace(email);

        visit(browser, app, "google", person).expect("Check your e-mail");
        browser.open(mailbox().next(email).link()).press("Confirm").expect("Your account");
        visit(new Surfer(), app, "google", person).expect("Your account");

        String stranger = newEmail();
        visit(new Surfer(), app, "google", outsideWorkspace(stranger)).expect("Check your e-mail");
        assertThat(mailbox().next(stranger).text()).contains("cannot sign up").doesNotContain("token=");
    }

    @Test
    void ourCodeLinksNothingBeforeTheSecondFactor() {
        TestApp app = appWith("google");
        Device owner = app.signUp();
        AuthenticatorApp authenticator = AuthenticatorApp.enroll(owner);

        Surfer.Tab tab = enterCode(visit(browser, app, "google", outsideWorkspace(owner.email())), owner.email());
        assertThat(browser.cookie("latchkey_session")).isNull();
        assertThat(owner.me().get("/identities").each("id")).isEmpty();

        tab.press("Continue", "code", authenticator.code(0)).expect("Your account");
        assertThat(owner.me().get("/identities").each("provider")).containsExactly("google");
    }

    @Test
    void gitHubsNoreplyAddressCountsAsMissing() {
        TestApp app = appWith("github");
        String email = newEmail();
        Person hidden = Person.with("5+a@users.noreply.github.com", true);

        enterCode(
                        visit(browser, app, "github", hidden)
                                .expect("What is your e-mail address")
                                .press("Continue", "email", email),
                        email)
                .expect("Your account");
        assertThat(app.manage().get("/users").each("email")).containsExactly(email);

        String second = newEmail();
        assertThat(visit(
                                new Surfer(),
                                app,
                                "github",
                                Person.with("6+b@Users.NoReply.GitHub.com", true)
                                        .but(Fault.NONE, "secondary_email", second))
                        .expect("Your account")
                        .text())
                .contains(second);
    }

    @Test
    void otherPlaceholdersCountAsMissingAndApplesRelayDoesNot() {
        TestApp app = appWith("microsoft");
        for (String placeholder : List.of(
                "7-ada@users.noreply.gitlab.com",
                "ada@noreply.codeberg.org",
                "no-reply@example.com",
                "temp-email-for-oauth-ada@gitlab.localhost",
                "7@users.invalid",
                "ada_example.com#EXT#@corp.onmicrosoft.com",
                "ada_123@tfbnw.net")) {
            visit(new Surfer(), app, "microsoft", Person.with(placeholder, true))
                    .expect("What is your e-mail address");
        }
        TestServer.vendors.connect(app, "apple");
        visit(browser, app, "apple", Person.with("x7k2@privaterelay.appleid.com", true))
                .press("Continue at Apple")
                .expect("Your account");
    }
}
