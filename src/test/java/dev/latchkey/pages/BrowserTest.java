package dev.latchkey.pages;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.Chromium;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

@QuarkusTest
class BrowserTest extends ServerTest {
    /** A client on another site, which trades its code with Nimbus and offers to sign out. */
    private static RelyingParty serve(StandIn site, TestApp app, String responseMode) {
        RelyingParty client = app.createClient(
                "first_party",
                false,
                "redirect_uris",
                List.of(site.url("/callback")),
                "post_logout_redirect_uris",
                List.of(site.url("/")));
        String signIn = client.authorizeUrl(
                "redirect_uri",
                site.url("/callback"),
                "scope",
                "openid profile email offline_access",
                "response_mode",
                responseMode);
        site.on("/", request -> StandIn.Reply.html("Nobody is here. <a href='" + signIn + "'>Enter</a>"));
        site.on("/callback", request -> {
            OIDCTokens tokens =
                    RelyingParty.tokens(client.tryExchange(request.parameters(), site.url("/callback"), null));
            client.validate(tokens);
            return StandIn.Reply.html("Hello " + client.userInfo(tokens).get("email") + " <form method=post action='"
                    + client.provider().getEndSessionEndpointURI() + "'>"
                    + "<input type=hidden name=id_token_hint value=" + tokens.getIDTokenString()
                    + "><input type=hidden name=post_logout_redirect_uri value='" + site.url("/")
                    + "'><button>Leave</button></form>");
        });
        return client;
    }

    @FullTier
    @Test
    void aPersonSignsUpConsentsSignsOutAndSignsInThroughAClientOnAnotherSite() {
        try (StandIn site = new StandIn();
                Chromium browser = new Chromium()) {
            site.on(
                    "/logo.svg",
                    request -> new StandIn.Reply(
                            200,
                            Map.of("Content-Type", "image/svg+xml"),
                            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 8 8' width='32' height='32'><circle cx='4' cy='4' r='4' fill='#f59e0b'/></svg>"));
            TestApp app = newApp("logo_url", site.url("/logo.svg"), "accent_color", "#F59E0B");
            serve(site, app, "form_post");
            String email = newEmail();

            browser.open(site.url("/"))
                    .click("Enter")
                    .expect("Sign in to Acme")
                    .audit("sign-in")
                    .click("Create an account")
                    .expect("Create your account")
                    .audit("sign-up");
            browser.type("E-mail address", email)
                    .type("Password", "password", Keys.ENTER)
                    .expect("too common")
                    .audit("sign-up-error");
            browser.type("Password", PASSWORD, Keys.ENTER)
                    .expect("Check your e-mail")
                    .audit("verify");
            browser.driver().navigate().refresh();
            browser.type("Code", mailbox().next(email).code(), Keys.ENTER)
                    .expect("Allow Notes?")
                    .audit("consent")
                    .click("Allow")
                    .expect("Hello " + email);

            browser.click("Leave")
                    .expect("Nobody is here")
                    .click("Enter")
                    .expect("Sign in to Acme")
                    .signIn(email)
                    .expect("Hello " + email);
            browser.open(app.issuer() + "/oauth2/logout")
                    .expect("Sign out of Acme?")
                    .audit("sign-out")
                    .click("Sign out")
                    .expect("You are signed out")
                    .audit("signed-out");
            assertThat(site.requests("/logo.svg")).isNotEmpty();
        }
    }

    @FullTier
    @Test
    void theKeyboardAloneSignsInWithoutJavaScript() {
        try (StandIn site = new StandIn();
                Chromium browser = new Chromium()) {
            TestApp app = newApp();
            serve(site, app, "form_post");
            String email = app.createUser().text("email");
            browser.driver().executeCdpCommand("Emulation.setScriptExecutionDisabled", Map.of("value", true));
            Consumer<CharSequence[]> press =
                    keys -> new Actions(browser.driver()).sendKeys(keys).perform();

            browser.open(site.url("/")).click("Enter").expect("Sign in to Acme");
            press.accept(new CharSequence[] {email, Keys.TAB, PASSWORD, Keys.ENTER});
            browser.expect("Allow Notes?");
            press.accept(new CharSequence[] {Keys.TAB, Keys.ENTER});
            browser.expect("Almost there");
            press.accept(new CharSequence[] {Keys.TAB, Keys.ENTER});
            browser.expect("Hello " + email);
        }
    }

    @FullTier
    @Test
    void theOtherPagesAreAccessibleToo() {
        try (StandIn site = new StandIn();
                Chromium browser = new Chromium()) {
            TestApp app = newApp();
            RelyingParty client = serve(site, app, "query");
            String email = app.createUser().text("email");
            String invited = newEmail();
            String applicant = newEmail();
            app.manage().post("/invitations", "email", invited);
            app.startSignUp(applicant, PASSWORD);

            browser.open(TestServer.url).audit("home");
            browser.open(client.authorizeUrl()).expect("is not registered").audit("error");
            browser.open(mailbox().next(invited).link()).expect("Join Acme").audit("invitation");
            browser.open(mailbox().next(applicant).link())
                    .audit("confirm")
                    .type("Password", PASSWORD, Keys.ENTER)
                    .expect("is confirmed")
                    .audit("confirmed");
            browser.driver().executeCdpCommand("Network.clearBrowserCookies", Map.of());
            browser.open(app.issuer() + "/confirm?token=old")
                    .expect("no longer works")
                    .audit("link-expired");
            browser.open(site.url("/"))
                    .click("Enter")
                    .type("E-mail address", email)
                    .type("Password", "wrong", Keys.ENTER)
                    .expect("does not match")
                    .audit("sign-in-error");
            browser.click("Forgot your password?")
                    .audit("forgot")
                    .type("E-mail address", email, Keys.ENTER)
                    .expect("on its way")
                    .audit("reset-sent");
            browser.open(mailbox().next(email).link())
                    .audit("reset")
                    .type("New password", OTHER_PASSWORD, Keys.ENTER)
                    .expect("Allow Notes?")
                    .click("Allow")
                    .expect("Hello " + email);
        }
    }
}
