package dev.latchkey.pages;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.model.net.Urls;
import dev.latchkey.support.Chromium;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WindowType;

/** A page with latchkey.js on another origin, and mailed links that open in a new tab. */
@FullTier
@QuarkusTest
class SecondTabTest extends ServerTest {
    private static final String WHOLE_PAGE = """
            <!DOCTYPE html><html lang=en><title>Notes</title><main><h1>Notes</h1><p id=who></p>
            <button id=in>Enter</button><button id=up>Register</button></main>
            <script type=module>
              const latchkey = await import("%s/latchkey.js?client_id=%s");
              latchkey.onChange(({user, organization, error}) =>
                who.textContent = error ?? (user ? `Hello ${user.email} in ${organization?.name ?? "private"}` : "Nobody"));
              document.getElementById("in").onclick = () => latchkey.signIn();
              up.onclick = () => latchkey.signIn({signUp: true});
            </script>""";

    private final StandIn site = new StandIn();
    private final TestApp app = newApp("home_url", site.url("/"));
    private final RelyingParty client =
            app.createClient("token_endpoint_auth_method", "none", "redirect_uris", List.of(site.url("/")));
    private final String began = site.url("/notes?tab=2#top");
    private final String email = newEmail();

    /** Not made with the instance, since Quarkus makes one more of those that nobody closes. */
    private Chromium browser;

    @BeforeEach
    void servePage() {
        browser = new Chromium("--test-third-party-cookie-phaseout");
        for (String path : List.of("/", "/notes")) {
            site.on(path, request -> StandIn.Reply.html(WHOLE_PAGE.formatted(app.issuer(), client.id())));
        }
    }

    @AfterEach
    void close() {
        browser.close();
        site.close();
    }

    private Chromium inNewTab(String link) {
        browser.driver().switchTo().newWindow(WindowType.TAB);
        return browser.open(link);
    }

    private void expectBothTabsSignedIn() {
        assertThat(browser.driver().getWindowHandles()).hasSize(2).allSatisfy(tab -> {
            browser.driver().switchTo().window(tab);
            browser.expect("Hello " + email);
            assertThat(browser.driver().getCurrentUrl()).isEqualTo(began);
        });
    }

    @Test
    void aSignUp() {
        browser.open(began)
                .expect("Nobody")
                .click("Register")
                .type("E-mail address", email)
                .type("Password", PASSWORD, Keys.ENTER)
                .expect("Check your e-mail");
        inNewTab(mailbox().next(email).link()).click("Confirm").expect("Hello " + email);
        expectBothTabsSignedIn();
    }

    @Test
    void aSignInLink() {
        app.createUser("email", email);
        browser.open(began)
                .expect("Nobody")
                .click("Enter")
                .type("E-mail address", email)
                .click("Mail me a code instead")
                .expect("Check your e-mail");
        inNewTab(mailbox().next(email).link()).click("Sign in").expect("Hello " + email);
        expectBothTabsSignedIn();
    }

    @Test
    void aResetLink() {
        app.createUser("email", email);
        browser.open(began)
                .expect("Nobody")
                .click("Enter")
                .click("Forgot your password?")
                .expect("Enter your address")
                .type("E-mail address", email, Keys.ENTER)
                .expect("on its way");
        inNewTab(mailbox().next(email).link())
                .type("New password", OTHER_PASSWORD, Keys.ENTER)
                .expect("Hello " + email);
        expectBothTabsSignedIn();
    }

    @Test
    void aSignInThatThePageHasForgottenIsMadeAgainAndOthersRepliesAreLeftAlone() {
        app.createUser("email", email);
        String foreign = site.url("/?code=abc&state=theirs&iss=" + Urls.encode(app.issuer()));
        assertThat(browser.open(foreign).expect("Nobody").driver().getCurrentUrl())
                .isEqualTo(foreign);
        browser.open(site.url("/?error_description=Call+us&"
                        + Http.query("state", "latchkey." + client.id() + ".x", "iss", app.issuer())))
                .expect("Nobody");
        browser.open(began).expect("Nobody").click("Enter").expect("Sign in to Acme");
        browser.driver()
                .executeCdpCommand(
                        "Storage.clearDataForOrigin", Map.of("origin", site.url(""), "storageTypes", "indexeddb"));
        browser.signIn(email).expect("Hello " + email);
    }

    @Test
    void aSignInAtTheHostedPageAndAnInvitationBothEndSignedInAtHome() {
        browser.open(app.issuer() + "/sign-in")
                .signIn(app.createUser().text("email"))
                .expect("in private");
        assertThat(browser.driver().getCurrentUrl()).isEqualTo(site.url("/"));

        TestServer.vendors.connect(app, "github");
        String team = app.manage().post("/organizations", "name", "Team").text("id");
        app.manage()
                .post("/organizations/" + team + "/invitations", "email", email)
                .expect(201);
        browser.open(mailbox().next(email).link())
                .expect("Join Team")
                .audit("invitation-organization")
                .type("New password", PASSWORD, Keys.ENTER)
                .expect("Hello " + email + " in Team");

        browser.open(app.issuer() + "/sign-in?again=1").signIn(email).expect("Hello " + email + " in Team");
        String stranger = app.createUser().text("email");
        browser.open(app.issuer() + "/sign-in?again=1").signIn(stranger).expect("Hello " + stranger + " in private");
    }

    @Test
    void theFirstTabOfAnotherClientSaysWhatHappened() {
        site.on("/callback", request -> StandIn.Reply.html("Welcome"));
        RelyingParty other = app.createClient("redirect_uris", List.of(site.url("/callback")));
        String first = browser.open(other.authorizeUrl("redirect_uri", site.url("/callback")))
                .type("E-mail address", email)
                .click("Mail me a code instead")
                .expect("Check your e-mail")
                .driver()
                .getWindowHandle();
        inNewTab(mailbox().next(email).link())
                .click("Sign in")
                .expect("Welcome")
                .driver()
                .switchTo()
                .window(first);
        browser.expect("in another tab").audit("signed-in-elsewhere");
        assertThat(site.requests("/callback")).hasSize(1);
    }
}
