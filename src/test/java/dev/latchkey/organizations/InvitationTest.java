package dev.latchkey.organizations;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Fault;
import dev.latchkey.support.Http;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Person;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.Timestamp;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class InvitationTest extends ServerTest {
    private final TestApp app = newApp("home_url", "https://shop.example/");
    private final Device admin = app.signUp();
    private final String team =
            admin.me().post("/organizations", "name", "Team").expect(201).text("id");
    private final String invitations = "/organizations/" + team + "/invitations";
    private final String email = newEmail();
    private final Surfer browser = new Surfer();

    private Mailbox.Letter invite(Http by) {
        by.post(invitations, "email", email).expect(201);
        return mailbox().next(email, "Team");
    }

    private void set(Object... settings) {
        app.manage().patch("", settings).expect(200);
    }

    private void offerOnly(String... methods) {
        List<String> on = List.of(methods);
        set(
                "sign_in_methods",
                Map.of(
                        "password",
                        on.contains("password"),
                        "email_code",
                        on.contains("email_code"),
                        "passkey",
                        on.contains("passkey")));
    }

    /** The organization in the token that the home page gets when it signs in, as it is told to. */
    private Object activeAtHome(Surfer.Tab arrived) {
        assertThat(arrived.url()).startsWith("https://shop.example/?iss=");
        RelyingParty client = app.createClient();
        OIDCTokens tokens = client.exchange(arrived.surfer().open(client.authorizeUrl("prompt", "none")));
        return Jwts.claims(tokens.getAccessToken().getValue()).getClaim("org_id");
    }

    private Surfer.Tab byGitHub(String address, boolean verified) {
        TestServer.vendors.seat(Person.with(address, verified));
        return new Surfer().open(app.issuer() + "/social/github");
    }

    @Test
    void aNewcomerArrivesSignedInWithTheOrganizationActive() {
        assertThat(activeAtHome(browser.open(invite(admin.me()).link()).press("Create account", "password", PASSWORD)))
                .isEqualTo(team);
        assertThat(Jwts.claims(app.signIn(email).accessToken()).getClaims())
                .as("a later sign-in")
                .doesNotContainKey("org_id");
    }

    @Test
    void theOrganizationIsActiveThroughTheApiAndAfterLaterSteps() {
        set("terms", Map.of("url", "https://shop.example/terms", "version", "1"));
        Answer step = app.api()
                .post(
                        "/sign-up",
                        "email",
                        email,
                        "password",
                        PASSWORD,
                        "invitation_token",
                        invite(admin.me()).token())
                .expectStep("needs_terms");
        Device user =
                app.device(app.api().post("/sign-in/terms", "flow_token", step.text("flow_token"), "version", "1"));
        assertThat(Jwts.claims(user.accessToken()).getClaim("org_id")).isEqualTo(team);
        assertThat(Jwts.claims(user.refreshed().accessToken()).getClaim("org_id"))
                .isEqualTo(team);
    }

    @Test
    void theTokenReplyNamesTheOrganizationOnlyWhileTheTokenDoes() {
        browser.open(invite(admin.me()).link()).press("Create account", "password", PASSWORD);
        RelyingParty client = app.createClient();
        OIDCTokens tokens = client.exchange(browser.open(client.authorizeUrl("prompt", "none")));
        Answer member = client.raw()
                .form(
                        "/token",
                        "grant_type",
                        "refresh_token",
                        "refresh_token",
                        tokens.getRefreshToken().getValue());
        assertThat(member.text("organization_id")).isEqualTo(team);
        admin.me()
                .delete("/organizations/" + team + "/members/"
                        + Jwts.claims(member.text("access_token")).getSubject())
                .expect(204);
        assertThat(client.raw()
                        .form("/token", "grant_type", "refresh_token", "refresh_token", member.text("refresh_token"))
                        .expect(200)
                        .body())
                .doesNotContain("organization_id");
    }

    @Test
    void theLinkAloneNeverOpensAnAccountThatExists() {
        app.createUser("email", email);
        Mailbox.Letter letter = invite(admin.me());
        TestServer.vendors.connect(app, "github");
        TestServer.vendors.seat(Person.with(email, true));
        Surfer.Tab joined = browser.open(app.issuer() + "/social/github?invitation=" + letter.token())
                .click("Back to the invitation")
                .press("Join")
                .expect("Sign in to Acme");
        assertThat(browser.cookie("latchkey_session")).isNull();
        assertThat(joined.text()).contains("You have joined");
        assertThat(activeAtHome(joined.signIn(email))).isEqualTo(team);
    }

    @Test
    void someoneWhoIsSignedInJoinsWithOneClick() {
        browser.open(app.issuer() + "/sign-in")
                .signIn(app.createUser("email", email).text("email"));
        assertThat(activeAtHome(browser.open(invite(admin.me()).link()).press("Join")))
                .isEqualTo(team);
    }

    @Test
    void thePageOffersEveryMethodAndSaysWhenAProviderNamesSomeoneElse() {
        set("sign_up", "invite_only");
        TestServer.vendors.connect(app, "github");
        Surfer.Tab page = browser.open(invite(app.manage()).link());
        assertThat(page.text()).contains("Continue with GitHub", "Create account", "Continue without a password");

        String other = newEmail();
        TestServer.vendors.seat(Person.with(other, true));
        Surfer.Tab refused = page.click("Continue with GitHub");
        assertThat(refused.text()).contains("This invitation is for " + email, other);
        TestServer.vendors.seat(Person.with(email, true));
        assertThat(activeAtHome(refused.click("Back to the invitation").click("Continue with GitHub")))
                .isEqualTo(team);
        page.reload().expect("no longer works");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theInvitedAddressNeedNotBeTheMainOneAtGitHub(boolean byLink) {
        set("sign_up", "invite_only");
        TestServer.vendors.connect(app, "github");
        String link = invite(app.manage()).link();
        TestServer.vendors.seat(Person.with(newEmail(), true).but(Fault.NONE, "secondary_email", email));
        assertThat(activeAtHome(
                        browser.open(byLink ? link : app.issuer() + "/sign-in").click("Continue with GitHub")))
                .isEqualTo(team);
        assertThat(app.manage().get("/users").each("email")).contains(email);
    }

    @Test
    void theLinkStandsInForAnAddressThatTheProviderLacksButOnlyFromItsPage() {
        TestServer.vendors.connect(app, "github");
        Mailbox.Letter letter = invite(admin.me());
        for (String from : List.of("cross-site", "none")) {
            assertThat(app.http()
                            .with("Sec-Fetch-Site", from)
                            .get("/social/github?invitation=" + letter.token())
                            .header("Location"))
                    .isEqualTo(letter.link());
        }
        TestServer.vendors.seat(Person.with(null, false));
        assertThat(activeAtHome(browser.open(letter.link()).click("Continue with GitHub")))
                .isEqualTo(team);
    }

    @Test
    void aLaterChoiceOfOrganizationHoldsForTheRestOfTheSession() {
        Surfer.Tab home = browser.open(invite(admin.me()).link()).press("Create account", "password", PASSWORD);
        String own =
                app.signIn(email).me().post("/organizations", "name", "Own").text("id");
        RelyingParty client = app.createClient();
        OIDCTokens tokens = client.exchange(browser.open(client.authorizeUrl("prompt", "none")));
        client.raw()
                .form(
                        "/token",
                        "grant_type",
                        "refresh_token",
                        "refresh_token",
                        tokens.getRefreshToken(),
                        "organization_id",
                        own)
                .expect(200);
        assertThat(activeAtHome(home)).isEqualTo(own);
    }

    @Test
    void aNewcomerMayDoWithoutAPasswordWhereEmailCodesAreOn() {
        assertThat(activeAtHome(browser.open(invite(admin.me()).link()).press("Continue without a password")))
                .isEqualTo(team);
        app.trySignIn(email, PASSWORD).expect(401);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLiveInvitationAdmitsItsAddressByAnyMethod(boolean toOrganization) {
        set("sign_up", "invite_only");
        TestServer.vendors.connect(app, "github");
        Supplier<String> invited = () -> {
            String address = newEmail();
            app.manage()
                    .post(toOrganization ? invitations : "/invitations", "email", address)
                    .expect(201);
            mailbox().next(address);
            return address;
        };
        String expected = toOrganization ? team : null;
        assertThat(activeAtHome(byGitHub(invited.get(), true))).isEqualTo(expected);
        for (Device user : List.of(app.device(app.tryEmailCode(invited.get())), app.signUp(invited.get()))) {
            assertThat(Jwts.claims(user.accessToken()).getClaim("org_id")).isEqualTo(expected);
        }
        assertThat(app.manage()
                        .get(toOrganization ? invitations : "/invitations")
                        .each("id"))
                .isEmpty();
    }

    @Test
    void anInvitationThatIsUnprovenRevokedOrExpiredAdmitsNobody() {
        set("sign_up", "invite_only", "invitation_seconds", 120);
        TestServer.vendors.connect(app, "github");
        String id = app.manage().post("/invitations", "email", email).text("id");
        mailbox().next(email);
        Answer step = app.startSignUp(email, PASSWORD).expectStep("needs_email_verification");
        app.manage().delete("/invitations/" + id).expect(204);
        app.verify(step, mailbox().next(email).code()).expectProblem(403, "invitation_required");
        assertThat(byGitHub(email, true).text()).contains("needs an invitation, and " + email);

        invite(app.manage());
        assertThat(byGitHub(email, false).surfer().cookie("latchkey_session")).isNull();
        TestClock.advance(Duration.ofSeconds(120));
        assertThat(byGitHub(email, true).text()).contains("needs an invitation");
    }

    @Test
    void signingUpUninvitedJoinsNoOrganizationUnasked() {
        invite(admin.me());
        Device user = app.signUp(email);
        assertThat(user.me().get("/organizations").each("id")).isEmpty();
        assertThat(user.me().get("/invitations").each("organization_id")).containsExactly(team);
    }

    @Test
    void invitingSomeoneWhomTheAppWillNotAdmitIsRefusedAtOnce() {
        set("allowed_email_domains", List.of("shop.example"));
        admin.me().post(invitations, "email", email).expectProblem(403, "email_domain_not_allowed");
        set("allowed_email_domains", List.of(), "sign_up", "invite_only");
        assertThat(admin.me()
                        .post(invitations, "email", email)
                        .expectProblem(403, "invitation_required")
                        .body())
                .contains("only the App's owner can invite");
        set("sign_up", "closed");
        app.manage().post(invitations, "email", email).expectProblem(403, "sign_up_closed");
        awaitOutbox(app);
        assertThat(mailbox().all(email)).isEmpty();
        assertThat(app.manage().get(invitations).each("id")).isEmpty();

        admin.me().post(invitations, "email", app.createUser().text("email")).expect(201);
        assertThat(browser.open(app.issuer() + "/account/member-invite?target=" + team)
                        .signIn(admin.email())
                        .press("Invite as member", "email", email)
                        .expect("Invite someone")
                        .text())
                .contains("sign-up is closed");
    }

    @Test
    void thePageSaysSoBeforeAskingForAPasswordIfTheAppHasClosedSince() {
        String link = invite(admin.me()).link();
        set("sign_up", "closed");
        assertThat(browser.open(link).text()).contains("does not take sign-ups").doesNotContain("password");
    }

    @Test
    void theLinkIsNoWayAroundTheMethodsThatTheAppOffers() {
        TestServer.vendors.connect(app, "github");
        Mailbox.Letter letter = invite(admin.me());
        Object[] bare = {"email", email, "invitation_token", letter.token()};
        offerOnly("password");
        app.api().post("/sign-up", bare).expectInvalid("password", "is required");
        offerOnly("passkey");
        app.api().post("/sign-up", bare).expectProblem(403, "method_disabled");
        offerOnly();
        app.api().post("/sign-up", bare).expectProblem(403, "method_disabled");
        app.api()
                .post("/sign-up", "email", email, "password", PASSWORD, "invitation_token", letter.token())
                .expectProblem(403, "method_disabled");
        browser.post(app.issuer() + "/invitation", "token", letter.token())
                .answer()
                .expect(403);

        Surfer.Tab page = browser.open(letter.link());
        assertThat(page.answer().html().select("form")).isEmpty();
        TestServer.vendors.seat(Person.with(email, true));
        assertThat(activeAtHome(page.click("Continue with GitHub"))).isEqualTo(team);
    }

    @Test
    void wherePasskeysAreTheOnlyWayTheLinkLeadsToMakingOne() {
        offerOnly("passkey");
        browser.open(invite(admin.me()).link()).press("Create account").expect("Add a passkey");
        assertThat(new Surfer().open(app.issuer() + "/sign-in").text()).doesNotContain("Create an account");
        new Surfer().open(app.issuer() + "/sign-up").expect("You need an invitation");
    }

    @Test
    void anInvitationLastsSevenDaysOrAsLongAsTheAppSays() {
        TestClock.stop();
        Mailbox.Letter week = invite(admin.me());
        assertThat(week.text()).contains("It works for 7 days.");
        app.manage().patch("", "invitation_seconds", 59).expectInvalid("invitation_seconds", "60");
        set("invitation_seconds", 3 * 3600);
        String other = newEmail();
        app.manage().post("/invitations", "email", other).expect(201);
        Mailbox.Letter brief = mailbox().next(other, "It works for 3 hours.");

        TestClock.advance(Duration.ofHours(3));
        browser.open(brief.link()).expect("no longer works");
        TestClock.advance(Duration.ofDays(7).minusHours(3).minusSeconds(1));
        browser.open(week.link()).expect("Join Team");
        TestClock.advance(Duration.ofSeconds(1));
        browser.open(week.link()).expect("no longer works");
    }

    @Test
    void anInvitationOutlivesTheKeyThatSignedIt() {
        String link = invite(admin.me()).link();
        String kid = app.manage()
                .post("/keys", "token_type", "confirmation")
                .expect(201)
                .text("kid");
        app.manage().post("/keys/" + kid + "/promote").expect(200);
        TestClock.advance(Duration.ofDays(6));
        assertThat(database()
                        .count(
                                "signing_keys WHERE app_id = ? AND due_at <= ?",
                                app.id(),
                                Timestamp.from(TestClock.now())))
                .isZero();
        browser.open(link).expect("Join Team");
    }
}
