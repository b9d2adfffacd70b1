package dev.latchkey.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.PASSWORD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Chromium;
import dev.latchkey.support.Device;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.Issuer;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.Script;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;

@QuarkusTest
class FirstFiveMinutesTest extends ServerTest {
    private static void signUp(Chromium browser, String email) {
        browser.click("Create an account")
                .expect("Create your account")
                .type("E-mail address", email)
                .type("Password", PASSWORD, Keys.ENTER)
                .expect("Check your e-mail")
                .type("Code", mailbox().next(email).code(), Keys.ENTER);
    }

    private static void press(Chromium browser, String element, String label) {
        await().pollInSameThread()
                .ignoreException(WebDriverException.class)
                .until(() -> browser
                        .driver()
                        .findElement(By.tagName(element))
                        .getShadowRoot()
                        .findElements(By.cssSelector("button, a"))
                        .stream()
                        .filter(part -> part.isDisplayed() && part.getText().startsWith(label))
                        .findFirst()
                        .map(part -> {
                            part.click();
                            return true;
                        })
                        .orElse(false));
    }

    /** The module is the one that the page has loaded. */
    private static Object call(Chromium browser, String function) {
        return browser.driver()
                .executeAsyncScript(
                        "import(performance.getEntriesByType('resource').find(file => file.name.includes('/latchkey.js')).name).then("
                                + function + ").then(arguments[0], error => arguments[0](String(error)))");
    }

    @FullTier
    @Test
    void fromSigningUpAsATenantToAUserSignedInOnAnotherOrigin() throws Exception {
        try (StandIn site = new StandIn();
                Chromium browser = new Chromium("--test-third-party-cookie-phaseout")) {
            String owner = newEmail();
            signUp(browser.open(TestServer.url).audit("home").click("Open the dashboard"), owner);
            browser.expect("Create your first App")
                    .audit("dashboard-empty")
                    .click("Create an App")
                    .type("Name", "Notes")
                    .type("Address of your page", site.url("/notes.html"), Keys.ENTER)
                    .expect("Your App is ready")
                    .audit("dashboard-quickstart");
            browser.driver().navigate().refresh();
            String snippet = browser.expect("Paste this")
                    .driver()
                    .findElement(By.cssSelector(".snippet code"))
                    .getText();
            site.on(
                    "/notes.html",
                    request -> StandIn.Reply.html(
                            "<!DOCTYPE html><html lang=en><title>Notes</title><main><h1>Notes</h1>" + snippet
                                    + "<latchkey-signed-in hidden>Welcome</latchkey-signed-in><latchkey-signed-out hidden>Nobody</latchkey-signed-out></main>"));
            String email = newEmail();
            press(browser.open(site.url("/notes.html?tab=2#top")).expect("Nobody"), "latchkey-sign-in", "Sign in");
            signUp(browser.expect("Sign in to Notes"), email);
            browser.expect("Welcome");
            assertThat(browser.driver().getCurrentUrl()).isEqualTo(site.url("/notes.html?tab=2#top"));
            String token = (String) call(browser, "latchkey => latchkey.getToken()");
            Issuer app = new Issuer(Http.to(Jwts.claims(token).getIssuer()), mailbox());
            Device user = new Device(app, Jwts.verify(app, token).getSubject(), email, token, null);
            assertThat(user.me().get("").text("email")).isEqualTo(email);
            // With no reuse window, any two tabs that raced would end the session.
            Http.to(app.issuer().replace("/apps/", "/v1/apps/"))
                    .bearer(new Issuer(Http.to(TestServer.url + "/apps/platform"), mailbox())
                            .signIn(owner)
                            .accessToken())
                    .patch("", "refresh_reuse_seconds", 0)
                    .expect(200);
            sharesItsTokensWithASecondTab(browser, user);
            signsOutInBothTabs(browser);
            user.me().get("").expect(401);
        }
    }

    private static void sharesItsTokensWithASecondTab(Chromium browser, Device user) {
        String organization =
                user.me().post("/organizations", "name", Crawl.MARKUP).text("id");

        browser.driver().executeScript("window.other = open(location.href)");
        await().pollInSameThread().until(() -> (Boolean)
                browser.driver().executeScript("return !!other.document.body?.innerText.includes('Welcome')"));
        assertThat(
                        (List<?>)
                                call(
                                        browser,
                                        "async own => { const both = [own, await other.eval('import(document.querySelector(`script`).src)')]; const tokens = [];"
                                                + "for (let i = 0; i < 25; i++) tokens.push(...await Promise.all(both.map(tab => tab.getToken({fresh: true})))); return tokens }"))
                .hasSize(50)
                .doesNotContainNull();
        browser.driver().navigate().refresh();
        press(browser, "latchkey-organization-switcher", "Personal account");
        browser.audit("elements-switcher");
        press(browser, "latchkey-organization-switcher", Crawl.MARKUP);
        await().pollInSameThread()
                .until(() -> organization.equals(Jwts.claims((String) call(browser, "latchkey => latchkey.getToken()"))
                        .getClaim("org_id")));
    }

    private static void signsOutInBothTabs(Chromium browser) {
        press(browser, "latchkey-user-button", "P");
        browser.audit("elements-user");
        press(browser, "latchkey-user-button", "Sign out");
        for (String tab : browser.driver().getWindowHandles()) {
            browser.driver().switchTo().window(tab);
            browser.expect("Nobody");
        }
    }

    @FullTier
    @Test
    void theExampleSignsInAndItsApiVerifiesTheToken() {
        TestApp app = newApp();
        Answer user = app.createUser();
        RelyingParty client = app.createClient(
                "token_endpoint_auth_method", "none", "redirect_uris", List.of("http://localhost:3000/"));
        try (Script example = new Script("examples/web/server.js", "ISSUER", app.issuer(), "CLIENT_ID", client.id());
                Chromium browser = new Chromium()) {
            press(browser.open(example.url()).expect("Sign in first."), "latchkey-sign-in", "Sign in");
            browser.expect("Sign in to Acme")
                    .signIn(user.text("email"))
                    .expect(user.text("id"))
                    .audit("example-web");
            browser.open(app.issuer() + "/account")
                    .click("Create an organization")
                    .type("Name", "Team", Keys.ENTER)
                    .expect("Your role is admin")
                    .audit("account-organization")
                    .click("Invite someone")
                    .expect("Invite as")
                    .audit("account-invite");
            Stream.of(newApp().signUp().accessToken(), app.machineToken().text("access_token"))
                    .forEach(token -> Http.to(example.url())
                            .bearer(token)
                            .get("/api/whoami")
                            .expect(401));

            String other = app.createUser().text("id");
            app.manage().patch("", "home_url", example.url()).expect(200);
            browser.open(app.manage().post("/users/" + other + "/impersonate").text("url"))
                    .click("Continue")
                    .expect(other);

            browser.driver()
                    .executeCdpCommand(
                            "Page.addScriptToEvaluateOnNewDocument",
                            Map.of(
                                    "source",
                                    "const real = fetch; window.away = true; window.fetch = (...call) => away ? Promise.reject(new TypeError()) : real(...call)"));
            assertThat((String)
                            call(browser.open(example.url()), "latchkey => latchkey.getState().then(JSON.stringify)"))
                    .contains("Trying again");
            browser.driver().executeScript("away = false");
            await().pollInSameThread()
                    .until(() -> String.valueOf(call(browser, "latchkey => latchkey.getState().then(JSON.stringify)"))
                            .contains(other));
        }
    }
}
