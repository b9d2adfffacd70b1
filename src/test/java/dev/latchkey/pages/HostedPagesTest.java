package dev.latchkey.pages;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Http;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.net.HttpCookie;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class HostedPagesTest extends ServerTest {
    private final Surfer browser = new Surfer();
    private TestApp app;
    private RelyingParty client;
    private String email;

    @BeforeEach
    void register() {
        app = newApp();
        client = app.createClient();
        email = app.createUser().text("email");
    }

    private Surfer.Tab signUp(String address) {
        return browser.open(client.authorizeUrl())
                .click("Create an account")
                .press("Create account", "email", address, "password", PASSWORD)
                .expect("Check your e-mail");
    }

    @Test
    void signInsInTwoTabsBothEndAtTheirOwnRequest() {
        Surfer.Tab first = browser.open(client.authorizeUrl("state", "first"));
        Surfer.Tab second = browser.open(client.authorizeUrl("state", "second"));
        Surfer.Tab third = browser.open(client.authorizeUrl("state", "third"));

        Surfer.Tab firstBack = first.signIn(email);
        assertThat(firstBack.result()).containsEntry("state", "first");
        assertThat(second.signIn(email).result())
                .containsEntry("state", "second")
                .containsKey("code");
        assertThat(third.reload().result()).containsEntry("state", "third").containsKey("code");
        client.exchange(firstBack);
    }

    @Test
    void someoneSignedInGoesOnToTheApp() {
        browser.open(app.issuer() + "/sign-in").signIn(email);
        assertThat(browser.open(app.issuer() + "/sign-up").text()).contains(email);
        app.manage().patch("", "home_url", "https://shop.example/");
        String home = "https://shop.example/?" + Http.query("iss", app.issuer());
        assertThat(browser.open(app.issuer() + "/sign-in").url()).isEqualTo(home);
        for (String next :
                List.of("https://evil.example", "//evil.example", "/account/../../x", "/account@evil.example")) {
            assertThat(browser.open(app.issuer() + "/sign-in?" + Http.query("next", next))
                            .url())
                    .isEqualTo(home);
        }
    }

    @Test
    void aTabUsedAfterAnHourStillReturnsToTheClient() {
        Surfer.Tab signIn = browser.open(client.authorizeUrl());
        String address = newEmail();
        Surfer.Tab verify = signUp(address);
        TestClock.advance(Duration.ofHours(1));

        Surfer.Tab restarted =
                verify.press("Continue", "code", mailbox().next(address).code());
        assertThat(restarted.text()).contains("start again");
        assertThat(restarted.signIn(email).result())
                .containsEntry("state", RelyingParty.STATE)
                .containsKey("code");
        assertThat(signIn.signIn(email).result())
                .containsEntry("state", RelyingParty.STATE)
                .containsKey("code");
    }

    @Test
    void reloadingOrGoingBackGivesAWorkingForm() {
        String address = newEmail();
        Surfer.Tab verify = signUp(address).reload();
        Surfer.Tab wrong = verify.press("Continue", "code", "abcdef");
        assertThat(wrong.answer().html().select("#code-note").text()).contains("wrong");
        mailbox().next(address);
        Surfer.Tab resent = wrong.press("Send a new code");

        client.exchange(resent.reload()
                .press("Continue", "code", mailbox().next(address).code()));
        assertThat(resent.reload().result()).as("back, after the end").containsKey("code");
    }

    @Test
    void aLinkLeadsToTheClientOnlyInTheBrowserThatBeganTheSignIn() {
        String address = newEmail();
        Surfer.Tab verify = signUp(address);
        new Surfer().open(verify.url()).expect("Sign in");
        client.exchange(browser.open(mailbox().next(address).link()).press("Confirm"));

        Surfer laptop = new Surfer();
        Surfer phone = new Surfer();
        Function<Surfer, Surfer.Tab> resetIn = opener -> {
            laptop.open(client.authorizeUrl())
                    .click("Forgot")
                    .press("Send", "email", address)
                    .expect("Check your e-mail");
            Mailbox.Letter mail = Stream.generate(() -> mailbox().next(address))
                    .filter(letter -> letter.subject().contains("Reset"))
                    .findFirst()
                    .orElseThrow();
            return opener.open(mail.link()).press("Set password", "password", OTHER_PASSWORD);
        };
        resetIn.apply(phone).expect("Your password is set");
        laptop.open(client.authorizeUrl()).expect("Sign in");
        client.exchange(resetIn.apply(laptop));
    }

    @Test
    void faultsStandBesideTheirFieldAndTypingIsKept() {
        Surfer.Tab wrong = browser.open(client.authorizeUrl())
                .press("Sign in", "identifier", "\"><b>ida", "password", OTHER_PASSWORD);
        assertThat(wrong.answer().expect(400).html().select("#identifier").val())
                .isEqualTo("\"><b>ida");
        assertThat(wrong.answer().html().select("#password-note").text()).contains("does not match");
        assertThat(wrong.answer().body()).doesNotContain(OTHER_PASSWORD);

        Surfer.Tab weak = wrong.click("Create an account")
                .press("Create account", "email", "rené@example.com", "given_name", "René", "password", "password");
        assertThat(weak.answer().html().select("#password-note").text()).contains("too common");
        assertThat(weak.answer().html().select("#given_name").val()).isEqualTo("René");
        assertThat(browser.open(client.authorizeUrl())
                        .signIn(app.createUser("banned", true).text("email"))
                        .text())
                .contains("suspended");
    }

    @Test
    void aFormNeedsItsOwnBrowsersToken() {
        Surfer.Tab page = browser.open(client.authorizeUrl());
        Surfer.Tab forged = new Surfer.Tab(new Surfer(), page.url(), page.answer()).signIn(email);

        forged.answer().expect(403);
        assertThat(forged.surfer().cookie("latchkey_session")).isNull();
        client.exchange(forged.signIn(email));
        HttpCookie session = forged.surfer().cookie("latchkey_session");
        assertThat(session.isHttpOnly()).isTrue();
        assertThat(session.getPath()).isEqualTo("/apps/" + app.id());
    }

    @Test
    void anotherSessionsIdTokenDoesNotSignThisBrowserOutUnasked() {
        String foreign = client.signIn(app.createUser().text("email")).getIDTokenString();
        browser.open(client.authorizeUrl()).signIn(email);

        browser.open(client.logoutUrl("id_token_hint", foreign)).expect("Sign out of");
        assertThat(browser.open(client.authorizeUrl("prompt", "none")).result()).containsKey("code");
    }

    @Test
    void closedSignUpHasNoFormAndNoLink() {
        Surfer.Tab openedBefore =
                browser.open(client.authorizeUrl("prompt", "create")).expect("Create your account");
        app.manage().patch("", "sign_up", "closed");

        assertThat(browser.open(client.authorizeUrl()).text()).doesNotContain("Create an account");
        openedBefore.reload().expect("closed");
        openedBefore
                .press("Create account", "email", newEmail(), "password", PASSWORD)
                .answer()
                .expect(403);
    }
}
