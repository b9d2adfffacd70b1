package dev.latchkey.social;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Chromium;
import dev.latchkey.support.Device;
import dev.latchkey.support.Fault;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.Issuer;
import dev.latchkey.support.Person;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import dev.latchkey.support.TestServer;
import dev.latchkey.support.Vendors;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class SocialTest extends ServerTest {
    private final Surfer browser = new Surfer();

    static Stream<String> vendors() {
        return Stream.of("github", "google", "apple", "microsoft", "facebook");
    }

    private static TestApp appWith(String vendor, Object... settings) {
        TestApp app = newApp(settings);
        TestServer.vendors.connect(app, vendor);
        return app;
    }

    private static Surfer.Tab approve(Surfer.Tab tab) {
        return tab.url().contains("/auth/authorize") ? tab.press("Continue at Apple") : tab;
    }

    private static Surfer.Tab visit(Surfer surfer, Issuer app, String vendor, Person person) {
        TestServer.vendors.seat(person);
        return approve(surfer.open(app.issuer() + "/social/" + vendor));
    }

    private static Surfer.Tab enterCode(Surfer.Tab tab, String email) {
        return tab.expect("Check your e-mail")
                .press("Continue", "code", mailbox().next(email).code());
    }

    @ParameterizedTest
    @MethodSource("vendors")
    void eachProviderSignsInAnEndUserAndATenant(String vendor) {
        TestApp app = appWith(vendor);
        RelyingParty client = app.createClient();
        String email = newEmail();
        Person person = TestServer.vendors.seat(Person.with(email.toUpperCase(Locale.ROOT), true));
        UnaryOperator<Surfer.Tab> verified = tab -> vendor.equals("facebook") ? enterCode(tab, email) : tab;

        Map<String, Object> claims = client.userInfo(client.exchange(
                verified.apply(approve(browser.open(client.authorizeUrl("scope", "openid email profile"))
                        .click("Continue with")))));
        assertThat(claims)
                .containsEntry("email", email)
                .containsEntry("email_verified", true)
                .containsEntry("name", "Ada Lee");

        verified.apply(visit(browser, app.tenant().platform(), vendor, person)).expect("Apps");
        assertThat(database().count("accounts a JOIN users u ON u.id = a.owner_id WHERE u.email = ?", email))
                .isEqualTo(1);

        // The subject counts, and not the address. A mobile app goes straight to the provider.
        TestServer.vendors.seat(new Person(person.id(), newEmail(), true, Fault.NONE, Map.of()));
        assertThat(client.userInfo(
                        client.exchange(approve(new Surfer().open(client.authorizeUrl("provider", vendor))))))
                .containsEntry("sub", claims.get("sub"));
    }

    @ParameterizedTest
    @MethodSource("vendors")
    void anUnverifiedAddressOpensAnExistingUserOnlyWithOurCode(String vendor) {
        TestApp app = appWith(vendor);
        Device victim = app.signUp();

        Surfer.Tab tab = visit(browser, app, vendor, Person.with(victim.email(), false));
        if (vendor.equals("github")) {
            tab = tab.expect("What is your e-mail address").press("Continue", "email", victim.email());
        }

        tab.expect("Check your e-mail");
        assertThat(browser.cookie("latchkey_session")).isNull();
        assertThat(victim.me().get("/identities").each("id")).isEmpty();

        enterCode(tab, victim.email()).expect("Your account");
        assertThat(victim.me().get("/identities").each("provider")).containsExactly(vendor);
        app.signIn(victim.email()).expectSignedIn();
    }

    @ParameterizedTest
    @MethodSource("vendors")
    void aMissingAddressIsAskedForAndProvenInTheSameBrowser(String vendor) {
        TestApp app = appWith(vendor);
        String email = newEmail();
        Person person = Person.with(null, true);
        visit(browser, app, vendor, person)
                .expect("What is your e-mail address")
                .press("Continue", "email", email);
        String link = mailbox().next(email).link();

        assertThat(new Surfer().open(link).text()).contains("browser where you began");
        browser.open(link).press("Confirm").expect("Your account");
        assertThat(visit(new Surfer(), app, vendor, person).text()).contains(email);
    }

    @ParameterizedTest
    @MethodSource("vendors")
    void eachFailureEndsOnAPageThatSaysWhatToDo(String vendor) {
        TestApp app = appWith(vendor);
        RelyingParty client = app.createClient();
        Person person = Person.with(newEmail(), true);
        Map.of(Fault.DENIES, "did not allow", Fault.ERROR_BODY, "did not confirm", Fault.OUTAGE, "did not answer")
                .forEach((fault, words) -> {
                    TestServer.vendors.seat(person.but(fault));
                    Surfer.Tab page = approve(browser.open(client.authorizeUrl("provider", vendor)));
                    assertThat(page.text()).contains(words, "choose another way");
                    assertThat(page.click("Back to sign-in").url()).contains(client.id());
                });
        assertThat(app.manage().get("/users").each("id")).isEmpty();
    }

    @Test
    void aProviderThatHangsIsGivenUpOn() {
        assertThat(visit(
                                browser,
                                appWith("google"),
                                "google",
                                Person.with(newEmail(), true).but(Fault.HANGS))
                        .text())
                .contains("did not answer");
    }

    @Test
    void aWrongSecretIsRefusedByTheProvider() {
        TestApp app = newApp();
        app.manage().json("PUT", "/providers/github", "client_id", Vendors.CLIENT_ID, "client_secret", "wrong");
        assertThat(visit(browser, app, "github", Person.with(newEmail(), true)).text())
                .contains("did not confirm");
    }

    @ParameterizedTest
    @ValueSource(strings = {"google", "apple", "microsoft"})
    void idTokensAreVerifiedInFull(String vendor) {
        TestApp app = appWith(vendor);
        Person person = Person.with(newEmail(), true);
        long now = TestClock.now().getEpochSecond();
        for (Person forged : List.of(
                person.but(Fault.FOREIGN_KEY),
                person.but(Fault.NONE, "aud", "another"),
                person.but(Fault.NONE, "nonce", "another"),
                person.but(Fault.NONE, "nonce", null),
                person.but(Fault.NONE, "exp", now - 120),
                person.but(Fault.NONE, "iat", now + 600),
                person.but(Fault.NONE, "azp", "another"),
                person.but(Fault.NONE, "sub", null, "oid", null),
                person.but(
                        Fault.NONE,
                        "iss",
                        "https://login.microsoftonline.com/99999999-2222-3333-4444-555555555555/v2.0"))) {
            assertThat(visit(browser, app, vendor, forged).text())
                    .as("%s", forged)
                    .contains("did not confirm");
        }
    }

    @Test
    void aCallbackWorksOnceInItsOwnBrowserAtItsOwnProvider() {
        TestApp app = appWith("apple");
        TestServer.vendors.connect(app, "google");
        TestServer.vendors.seat(Person.with(newEmail(), true));
        Surfer.Tab atApple = browser.open(app.issuer() + "/social/apple");
        Surfer.Tab again = browser.open(app.issuer() + "/social/apple");
        Surfer.Tab late = browser.open(app.issuer() + "/social/apple");

        assertThat(approve(new Surfer.Tab(new Surfer(), atApple.url(), atApple.answer()))
                        .text())
                .contains("another browser");
        assertThat(browser.open(app.issuer() + "/social/google/callback?code=x&state="
                                + again.answer().html().select("[name=state]").val())
                        .text())
                .contains("start it again");
        approve(atApple).expect("Your account");
        assertThat(approve(atApple).text()).contains("start it again");
        TestClock.advance(Duration.ofMinutes(10));
        assertThat(approve(late).text()).contains("start it again");
    }

    @Test
    void addressesLinkOnlyWhenBothSidesHaveVerifiedThem() {
        TestApp app = appWith("google");
        Device owner = app.signUp();
        visit(browser, app, "google", Person.with(owner.email(), true)).expect("Your account");
        assertThat(owner.me().get("/identities").each("provider")).containsExactly("google");
        mailbox().next(owner.email(), "provider was linked");

        String squatted = app.createUser("email_verified", false).text("email");
        enterCode(visit(new Surfer(), app, "google", Person.with(squatted, true)), squatted)
                .expect("Your account");
        app.trySignIn(squatted, PASSWORD).expect(401);
    }

    @Test
    void anIdentityFromBeforeAnAddressWasProvenDoesNotSurviveItsProof() {
        TestApp app = appWith("google");
        Person squatter = Person.with(newEmail(), true);
        visit(browser, app, "google", squatter);
        String email = newEmail();
        app.manage()
                .patch("/users/" + app.manage().get("/users").text("data.0.id"), "email", email)
                .expect(200);

        assertThat(app.device(app.tryEmailCode(email)).me().get("/identities").each("id"))
                .isEmpty();
        browser.open(app.issuer() + "/account").expect("Sign in");
    }

    @Test
    void usersLinkAndUnlinkButKeepAWayIn() {
        TestApp app = appWith("github");
        TestServer.vendors.connect(app, "google");
        Person taken = Person.with(newEmail(), true);
        visit(new Surfer(), app, "google", taken);
        Surfer.Tab account = visit(browser, app, "github", Person.with(newEmail(), true));
        assertThat(account.click("Unlink").press("Unlink it").text()).contains("no way to sign in");

        TestServer.vendors.seat(taken);
        assertThat(account.press("Link Google").text()).contains("linked to another user");
        TestServer.vendors.seat(Person.with("other@example.com", false));
        account = account.press("Link Google").expect("Your account");

        List<Surfer.Tab> questions = account.answer().html().select("a:contains(Unlink)").stream()
                .map(link -> browser.open(TestServer.url + link.attr("href")))
                .toList();
        assertThat(atOnce(2, i -> questions.get(i).press("Unlink it").answer().status()))
                .containsExactlyInAnyOrder(200, 409);
    }

    @Test
    void aUserHasAtMostFiftyIdentitiesHoweverTheyCome() {
        TestApp app = appWith("google");
        String email = newEmail();
        app.importText("id,email,email_verified\nu1," + email + ",true");
        IntFunction<Answer> thirtyFrom = first -> app.importText(IntStream.range(first, first + 30)
                .mapToObj(subject -> "u1,corp," + subject)
                .collect(Collectors.joining("\n", "user_id,provider,provider_user_id\n", "")));

        assertThat(thirtyFrom.apply(100).text("errors")).isEqualTo("[]");
        assertThat(thirtyFrom.apply(200).text("errors")).contains("may have 50 identities");
        assertThat(visit(browser, app, "google", Person.with(email, true)).text())
                .contains("as many of these");

        assertThat(database().count("identities WHERE app_id = ?", app.id())).isEqualTo(50);
    }

    @Test
    void signUpRulesHoldAndAProviderCanBeSwitchedOff() {
        TestApp app = appWith("google", "sign_up", "invite_only");
        assertThat(visit(browser, app, "google", Person.with(newEmail(), true)).text())
                .contains("invitation");

        app.manage()
                .json("PUT", "/providers/google", "client_id", Vendors.CLIENT_ID, "enabled", false)
                .expect(200);
        visit(browser, app, "google", Person.with(app.createUser().text("email"), true))
                .answer()
                .expect(403);
        assertThat(browser.open(app.issuer() + "/sign-in").text()).doesNotContain("Google");
        assertThat(browser.open(app.createClient().authorizeUrl("provider", "google"))
                        .result())
                .containsEntry("error", "invalid_request");
    }

    @Test
    void secretsAreCheckedEncryptedAndNeverReadBack() {
        TestApp app = appWith("github");
        assertThat(TestServer.vendors.connect(app, "apple").text("redirect_uri"))
                .isEqualTo(app.issuer() + "/social/apple/callback");
        assertThat(app.manage().get("/providers").body() + database().dump())
                .doesNotContain(Vendors.SECRET, "PRIVATE KEY");

        Http api = app.manage();
        api.json("PUT", "/providers/google", "client_id", "x").expectInvalid("client_secret", "required");
        api.json("PUT", "/providers/apple", "client_id", "x", "team_id", "t", "key_id", "k", "private_key", "nonsense")
                .expectInvalid("private_key", ".p8");
        api.json("PUT", "/providers/okta", "client_id", "x", "client_secret", "y")
                .expectInvalid("issuer", "required");
        api.json("PUT", "/providers/okta", "client_id", "x", "client_secret", "y", "issuer", "http://127.0.0.2:9")
                .expectInvalid("issuer", "public address");
    }

    @Test
    void anyIssuerWorksByDiscoveryAndItsSubjectsAreItsOwn() {
        TestApp app = newApp();
        TestApp upstream = newApp("redirect_uris", List.of(app.issuer() + "/social/corp/callback"));
        String email = upstream.createUser("given_name", "Ida").text("email");
        app.manage()
                .json(
                        "PUT",
                        "/providers/corp",
                        "issuer",
                        upstream.issuer() + "/",
                        "client_id",
                        upstream.clientId(),
                        "client_secret",
                        upstream.clientSecret(),
                        "display_name",
                        "Corp SSO")
                .expect(200);

        assertThat(browser.open(app.issuer() + "/sign-in")
                        .click("Continue with Corp SSO")
                        .signIn(email)
                        .expect("Your account")
                        .text())
                .contains(email, "Ida", "Corp SSO");
        assertThat(database()
                        .column("SELECT subject FROM identities WHERE app_id = ?", app.id())
                        .get(0))
                .startsWith(upstream.issuer() + " usr_");
        app.manage()
                .json("PUT", "/providers/corp", "issuer", app.issuer(), "client_id", "x")
                .expectInvalid("client_secret", "required");
    }

    @FullTier
    @Test
    void appleCompletesAcrossSitesInARealBrowser() {
        TestApp app = appWith("apple");
        Stream.of("github", "google").forEach(vendor -> TestServer.vendors.connect(app, vendor));
        try (Chromium chromium = new Chromium()) {
            TestServer.vendors.seat(Person.with(null, true).but(Fault.DENIES));
            chromium.open(app.issuer() + "/sign-in")
                    .audit("sign-in-social")
                    .click("Continue with Apple")
                    .click("Continue at Apple")
                    .expect("did not allow")
                    .audit("social-denied");
            TestServer.vendors.seat(Person.with(null, true));
            chromium.click("Back to sign-in")
                    .click("Continue with Apple")
                    .click("Continue at Apple")
                    .expect("What is your e-mail")
                    .audit("address");
            String email =
                    TestServer.vendors.seat(Person.with(newEmail(), true)).email();
            chromium.click("Back to sign-in")
                    .click("Continue with Apple")
                    .click("Continue at Apple")
                    .expect("Signed in as " + email)
                    .expect("Ada Lee");
        }
    }
}
