package dev.latchkey.quotas;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.OidcProvider;
import dev.latchkey.support.Operator;
import dev.latchkey.support.Pages;
import dev.latchkey.support.Person;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The quota on mail to people who have not proven their address. */
@QuarkusTest
class StrangerMailTest extends ServerTest {
    private static TestApp appWithQuota(int mails, Object... settings) {
        TestApp app = newApp(settings);
        Operator.setQuota(app.tenant(), "mail_to_strangers", mails);
        return app;
    }

    private static TestApp appWithCodes(int mails) {
        return appWithQuota(mails, "sign_in_methods", Map.of("email_code", true));
    }

    private static Answer invite(TestApp app, String email) {
        return app.manage().post("/invitations", "email", email);
    }

    private static Answer askForCode(TestApp app, String email) {
        return app.api().post("/sign-in/email-code", "email", email).expectStep("needs_email_code");
    }

    private static List<String> failedMail(TestApp app) {
        return app.manage().get("/events?type=mail.failed").expect(200).json().findValuesAsText("reason");
    }

    @Test
    @FullTier
    void aNewAccountCannotMailTwelveHundredStrangersThroughTwoApps() {
        Tenant tenant = newTenant();
        List<TestApp> apps = List.of(tenant.createApp(), tenant.createApp());

        List<Integer> statuses = atOnce(
                        4,
                        thread -> IntStream.range(0, 300)
                                .mapToObj(i ->
                                        invite(apps.get(thread % 2), newEmail()).status())
                                .toList())
                .stream()
                .flatMap(List::stream)
                .toList();

        assertThat(statuses).filteredOn(status -> status == 201).hasSize(1000);
        invite(apps.get(0), newEmail()).expectProblem(429, "quota_exceeded");
        tenant.api().send("DELETE", "/account", null, null).expect(204);
    }

    @Test
    void theQuotaHoldsAcrossAppsParallelCallsAndDeletionsForADay() {
        TestApp first = appWithQuota(3);
        Tenant tenant = first.tenant();
        assertThat(atOnce(8, i -> invite(first, newEmail()).status()))
                .containsOnly(201, 429)
                .filteredOn(status -> status == 201)
                .hasSize(3);
        first.manage().delete("").expect(204);
        TestApp second = tenant.createApp();
        String email = newEmail();

        Answer refused = invite(second, email).expectProblem(429, "quota_exceeded");

        assertThat(refused.text("detail")).contains("3 mails to strangers a day", "mail_to_strangers", "operator");
        assertThat(Long.parseLong(refused.header("Retry-After"))).isBetween(86_000L, 86_400L);
        assertThat(second.manage().get("/invitations").each("id")).isEmpty();
        assertThat(Used.mail(tenant)).isEqualTo(3);
        awaitOutbox(second);
        assertThat(mailbox().all(email)).isEmpty();
        invite(newApp(), email).expect(201);
        TestClock.advance(Duration.ofDays(1));
        second.manageLater().post("/invitations", "email", email).expect(201);
    }

    @Test
    void aMailThatIsAnsweredIsGivenBackAndItsReaderIsNoStranger() {
        TestApp app = appWithCodes(1);
        app.signUp();
        String invited = newEmail();
        invite(app, invited).expect(201);
        Pages.follow(app.http(), mailbox().next(invited).link(), "password", PASSWORD);
        String imported = app.createUser().text("email");
        app.tryEmailCode(imported).expectStep("complete");
        assertThat(Used.mail(app.tenant())).isZero();

        Operator.setQuota(app.tenant(), "mail_to_strangers", 0);

        app.tryEmailCode(imported).expectStep("complete");
        assertThat(app.forgot(invited).link()).contains("reset");
    }

    @Test
    void askingAgainProvesNothing() {
        TestApp app = appWithCodes(100);
        Answer step = app.startSignUp(newEmail(), PASSWORD).expectStep("needs_email_verification");

        app.api()
                .post("/verify-email/resend", "flow_token", step.text("flow_token"))
                .expect(200);

        assertThat(Used.mail(app.tenant())).isEqualTo(2);
    }

    @Test
    void aTenantsWordDoesNotMakeAUserKnown() {
        TestApp app = appWithCodes(0);
        Answer made = app.createUser();
        String email = made.text("email");
        String imported = newEmail();
        app.importText("email,email_verified\n" + imported + ",true\n");
        String organization =
                app.manage().post("/organizations", "name", "Team").expect(201).text("id");

        askForCode(app, email);
        app.api().post("/password/forgot", "email", imported).expect(202);
        app.manage()
                .patch("/users/" + made.text("id"), "password", OTHER_PASSWORD)
                .expect(200);
        app.manage()
                .post("/organizations/" + organization + "/invitations", "email", email, "role", "member")
                .expectProblem(429, "quota_exceeded");
        app.trySignIn(app.createUser("email_verified", false).text("email"), PASSWORD)
                .expectProblem(429, "quota_exceeded");

        awaitOutbox(app);
        assertThat(mailbox().all(email)).isEmpty();
        assertThat(mailbox().all(imported)).isEmpty();
        assertThat(failedMail(app)).containsExactly("quota_exceeded", "quota_exceeded", "quota_exceeded");
        app.trySignIn(email, OTHER_PASSWORD).expectStep("complete");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aProofStaysWithItsAddress(boolean fromBeforeTheQuota) {
        TestApp app = appWithCodes(10);
        Device user = app.signUp();
        if (fromBeforeTheQuota) {
            database().column("UPDATE users SET proven_email = '' WHERE id = ?", user.userId());
        }
        Operator.setQuota(app.tenant(), "mail_to_strangers", 0);
        app.tryEmailCode(user.email()).expectStep("complete");
        String stranger = newEmail();

        app.manage()
                .patch("/users/" + user.userId(), "email", stranger, "email_verified", true)
                .expect(200);
        askForCode(app, stranger);

        awaitOutbox(app);
        assertThat(mailbox().all(user.email()))
                .anyMatch(letter ->
                        letter.subject().contains("address") && letter.subject().contains("changed"));
        assertThat(mailbox().all(stranger)).isEmpty();
    }

    @Test
    void visitorsCannotSpendWhatUsersNeedNorLearnWhoTheyAre() {
        TestApp app = appWithCodes(10);
        Device known = app.signUp();
        String imported = app.createUser().text("email");
        List<String> unknown = Stream.generate(ServerTest::newEmail).limit(4).toList();

        assertThat(unknown)
                .map(email -> app.startSignUp(newEmail(), PASSWORD).status())
                .containsExactly(200, 200, 200, 429);
        unknown.forEach(email -> askForCode(app, email));
        awaitOutbox(app);

        assertThat(unknown).filteredOn(email -> !mailbox().all(email).isEmpty()).hasSize(2);
        assertThat(failedMail(app)).containsExactly("quota_exceeded", "quota_exceeded");
        assertThat(app.startSignUp(known.email(), PASSWORD)
                        .expectProblem(429, "quota_exceeded")
                        .body())
                .isEqualTo(app.startSignUp(newEmail(), PASSWORD).body())
                .contains("3 may be for sign-ups");
        app.tryEmailCode(known.email()).expectStep("complete");
        app.tryEmailCode(imported).expectStep("complete");
        invite(app, newEmail()).expect(201);
    }

    @Test
    void oneVisitorLeavesHalfOfAShareAndOneAppAQuarter() {
        TestApp app = appWithCodes(100);
        TestApp sibling = app.tenant().createApp("sign_in_methods", Map.of("email_code", true));
        Http visitor = app.api().fromElsewhere();
        Consumer<Http> askTwelveTimes = from -> {
            IntStream.range(0, 12)
                    .forEach(i -> from.post("/sign-in/email-code", "email", newEmail())
                            .expect(200));
            awaitOutbox(app);
        };

        askTwelveTimes.accept(visitor);
        assertThat(Used.mail(app.tenant())).isEqualTo(10);
        app.tryEmailCode(newEmail()).expectStep("complete");

        askTwelveTimes.accept(app.api().fromElsewhere());
        assertThat(Used.mail(app.tenant())).isEqualTo(15);
        sibling.tryEmailCode(newEmail()).expectStep("complete");
    }

    @Test
    void oneUserLeavesHalfOfTheShareOfSignedInUsers() {
        TestApp app = appWithQuota(100, "users_create_organizations", true);
        Device admin = app.signUp();
        String invitations = "/organizations/"
                + admin.me().post("/organizations", "name", "Team").text("id") + "/invitations";
        Supplier<Answer> invite = () -> admin.me().fromElsewhere().post(invitations, "email", newEmail());

        IntStream.range(0, 10).forEach(i -> invite.get().expect(201));

        assertThat(invite.get().expectProblem(429, "quota_exceeded").body()).contains("from one user");
        assertThat(app.signUp().me().post("/email", "email", newEmail()).status())
                .isLessThan(300);
    }

    @Test
    void codesForOneImportedUserCannotSpendTheReserve() {
        TestApp app = appWithCodes(5);
        String pestered = app.createUser().text("email");

        IntStream.range(0, 6).forEach(i -> askForCode(app, pestered));
        awaitOutbox(app);

        assertThat(mailbox().all(pestered)).hasSize(4);
        app.tryEmailCode(app.createUser().text("email")).expectStep("complete");
    }

    @Test
    void signedInUsersHaveAShareThatAcceptingGivesBack() {
        TestApp app = appWithQuota(5, "users_create_organizations", true);
        Device admin = app.signUp();
        Device colleague = app.signUp();
        String invitations = "/organizations/"
                + admin.me().post("/organizations", "name", "Team").expect(201).text("id") + "/invitations";

        String id = admin.me()
                .post(invitations, "email", colleague.email(), "role", "member")
                .expect(201)
                .text("id");

        admin.me().post(invitations, "email", newEmail(), "role", "member").expectProblem(429, "quota_exceeded");
        admin.me().post("/email", "email", newEmail()).expectProblem(429, "quota_exceeded");
        colleague.me().post("/invitations/" + id + "/accept").expect(200);
        assertThat(Used.mail(app.tenant())).isZero();
    }

    @Test
    void onlyABuiltInProviderMakesAUserKnown() {
        TestApp app = appWithCodes(0);
        TestServer.vendors.connect(app, "google");
        String vouched = TestServer.vendors.seat(Person.with(newEmail(), true)).email();
        new Surfer().open(app.issuer() + "/social/google").expect("Your account");
        String claimed = newEmail();
        try (StandIn server = new StandIn()) {
            OidcProvider own = new OidcProvider(server);
            own.idToken = Map.of("email", claimed, "email_verified", true);
            own.connect(app);
            own.visit(app).expect("Your account");
        }

        askForCode(app, claimed);

        app.tryEmailCode(vouched).expectStep("complete");
        awaitOutbox(app);
        assertThat(mailbox().all(claimed)).isEmpty();
        assertThat(failedMail(app)).containsExactly("quota_exceeded");
    }
}
