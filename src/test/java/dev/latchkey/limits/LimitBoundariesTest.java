package dev.latchkey.limits;

import static dev.latchkey.limits.Senders.VISITOR;
import static dev.latchkey.limits.Senders.backendOf;
import static dev.latchkey.limits.Senders.beside;
import static dev.latchkey.limits.Senders.elsewhere;
import static dev.latchkey.limits.Senders.issuer;
import static dev.latchkey.limits.Senders.newAddress;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.service.limit.Limit;
import dev.latchkey.support.Answer;
import dev.latchkey.support.AuthenticatorApp;
import dev.latchkey.support.Device;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.Issuer;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds each limit to its row in docs/configuration.md. A limit without a case in {@link #probeOf} does not compile. */
@FullTier
@QuarkusTest
class LimitBoundariesTest extends ServerTest {
    /** The number of the call that comes once the window has passed, and with it most tokens. */
    private static final int LATER = -1;

    private TestApp app;

    /** Made before the limits shrink, since all tests share the platform App's mail. */
    private TestApp otherTenants;

    /**
     * @param call spends one use, and says whether it was served
     * @param bystanders asserts that those whom the limit is not about are served
     */
    private record Probe(IntPredicate call, Runnable bystanders) {}

    @AfterEach
    void resetScale() {
        TestScale.set(1);
    }

    @ParameterizedTest
    @EnumSource(Limit.class)
    void aLimitServesItsMaximumSparesOthersAndRecovers(Limit limit) {
        DocumentedLimit stated = DocumentedLimit.of(limit);
        double scale = !stated.scales() ? 10 : stated.max() < 10_000 ? 0.1 : 0.02;
        long max = stated.scales() ? Math.round(stated.max() * scale) : stated.max();
        app = newApp("dynamic_registration", true, "sign_in_methods", Map.of("passkey", true));
        otherTenants = newApp();
        TestClock.stop();
        TestScale.set(scale);
        Probe probe = probeOf(limit);

        for (int i = 0; i < max; i++) {
            assertThat(probe.call().test(i)).as("call %d of %d", i + 1, max).isTrue();
        }
        assertThat(probe.call().test((int) max)).as("one call more").isFalse();
        probe.bystanders().run();

        TestClock.advance(stated.window().plus(stated.window().dividedBy(60)));
        assertThat(probe.call().test(LATER)).as("a call after the window").isTrue();
    }

    private Probe probeOf(Limit limit) {
        return switch (limit) {
            case REQUESTS_PER_ADDRESS ->
                byAddress(at -> served(at.http().get("/.well-known/openid-configuration"), 200));
            case SIGN_IN_CALLS_PER_ADDRESS ->
                byAddress(at -> served(at.api().post("/sign-up", "email", newEmail(), "password", "short"), 400));
            case FLOWS_PER_ADDRESS -> byAddress(at -> served(at.api().post("/sign-in/passkey/options"), 200));
            case WRONG_GUESSES_PER_ADDRESS -> byAddress(at -> served(at.trySignIn(newEmail(), PASSWORD), 401));
            case MAIL_PER_ADDRESS -> byAddress(at -> served(forgot(at, newEmail()), 202));
            case NEW_CLIENTS_PER_ADDRESS -> byAddress(at -> served(register(at), 201));
            case NEW_CLIENTS_PER_APP ->
                new Probe(
                        i -> served(register(elsewhere(app)), 201),
                        () -> register(app.tenant().createApp("dynamic_registration", true))
                                .expect(201));
            case TOKENS_PER_CLIENT ->
                new Probe(
                        i -> served(app.machineToken(), 200),
                        () -> backendOf(app)
                                .form("/oauth2/token", "grant_type", "client_credentials")
                                .expect(200));
            case USER_CALLS_PER_BACKEND -> userCalls(1, () -> app.machineToken().expect(200));
            case CLIENT_CALLS_PER_ACCOUNT ->
                userCalls(3, () -> {
                    otherTenants.machineToken().expect(200);
                    credential().get("/apps").expect(200);
                });
            case MANAGEMENT_CALLS_PER_CALLER ->
                managementCalls(1, () -> credential().get("/apps").expect(200));
            case MANAGEMENT_CALLS_PER_ACCOUNT ->
                managementCalls(5, () -> app.manage().get("").expect(200));
            case FAILED_REVOCATIONS -> failedRevocations();
            case NEW_KEYS_PER_ACCOUNT ->
                new Probe(
                        i -> served(app.manage().post("/keys", "token_type", "access", "private_key", "none"), 400),
                        () -> assertThat(app.manage()
                                        .post("/keys/emergency-rotation")
                                        .status())
                                .isIn(200, 201));
            case MAIL_PER_APP -> mailPerApp();
            case BACKEND_MAIL_PER_ACCOUNT -> backendMail();
            case MAIL_PER_MAILBOX -> mailPerMailbox();
            case MAIL_PER_RECIPIENT -> byTarget((at, email) -> served(forgot(at, email), 202));
            case NOTICES_PER_RECIPIENT -> notices();
            case WRONG_USER_CODES_PER_ADDRESS -> userCodes(new Surfer());
            case WRONG_USER_CODES -> userCodes(null);
            case WRONG_PASSWORDS -> byTarget((at, email) -> served(at.trySignIn(email, OTHER_PASSWORD), 401));
            case WRONG_PASSWORDS_AT_KNOWN_ADDRESS -> passwordsAtKnownAddress();
            case WRONG_CODES -> wrongCodes();
            case WRONG_SECOND_FACTORS -> wrongSecondFactors();
        };
    }

    private static boolean served(Answer answer, int status) {
        assertThat(answer.status()).as(answer.body()).isIn(status, 429);
        assertThat(answer.header("Retry-After") == null).isEqualTo(answer.status() == status);
        return answer.status() == status;
    }

    private Probe byAddress(Predicate<Issuer> call) {
        TestApp sibling =
                app.tenant().createApp("dynamic_registration", true, "sign_in_methods", Map.of("passkey", true));
        return new Probe(i -> call.test(app), () -> {
            assertThat(call.test(elsewhere(app))).as("another address").isTrue();
            assertThat(call.test(issuer(beside(app.http(), sibling.http()))))
                    .as("another App")
                    .isTrue();
            beside(app.http(), app.manage()).get("").expect(200);
        });
    }

    private Probe byTarget(BiPredicate<Issuer, String> call) {
        String email = app.createUser().text("email");
        return new Probe(i -> call.test(elsewhere(app), email), () -> {
            assertThat(call.test(app, app.createUser().text("email")))
                    .as("another user")
                    .isTrue();
            assertThat(call.test(app.tenant().createApp(), email))
                    .as("another App")
                    .isTrue();
        });
    }

    private Probe userCalls(int backends, Runnable bystanders) {
        List<Http> all = Stream.generate(() -> backendOf(app)).limit(backends).toList();
        return new Probe(
                i -> served(
                        all.get(Math.floorMod(i, backends))
                                .with(VISITOR, newAddress())
                                .form("/oauth2/introspect", "token", "x"),
                        200),
                bystanders);
    }

    private Http credential() {
        return app.tenant().apiAs(app.tenant().createCredential(List.of("apps:read", "users:write"), null));
    }

    private Probe managementCalls(int credentials, Runnable bystanders) {
        List<Http> all = Stream.generate(this::credential).limit(credentials).toList();
        return new Probe(i -> served(all.get(Math.floorMod(i, credentials)).get("/apps"), 200), bystanders);
    }

    private Probe failedRevocations() {
        Http script = credential().under("/apps/" + app.id());
        assertThat(Repeats.of(301, script, "GET", "")).containsOnlyOnce(429);
        // Neither spends the allowance.
        script.delete("/users/" + app.createUser().text("id")).expect(204);
        script.patch("/users/" + app.createUser().text("id"), "given_name", "Ada")
                .expect(429);
        return new Probe(
                i -> served(script.delete("/users/usr_none"), 404),
                () -> credential()
                        .delete("/apps/" + app.id() + "/users/"
                                + app.createUser().text("id"))
                        .expect(204));
    }

    private Probe mailPerApp() {
        String email = app.createUser().text("email");
        return new Probe(i -> served(elsewhere(app).startSignUp(newEmail(), PASSWORD), 200), () -> {
            app.tryEmailCode(email).expectStep("complete");
            assertThat(app.forgot(email).link()).isNotEmpty();
            app.tenant().createApp().signUp();
        });
    }

    /** All but the first few are refused for their recipient, which is cheap, and told to wait for minutes rather than the hour. */
    private Probe backendMail() {
        Http backend = backendOf(app);
        String email = newEmail();
        return new Probe(
                i -> {
                    if (i % 250 == 249) {
                        TestClock.advance(Duration.ofSeconds(61));
                    }
                    String wait = forgot(issuer(backend.with(VISITOR, newAddress())), email)
                            .header("Retry-After");
                    return wait == null
                            || Long.parseLong(wait) < Duration.ofMinutes(16).toSeconds();
                },
                () -> forgot(app, newEmail()).expect(202));
    }

    private Probe mailPerMailbox() {
        List<TestApp> apps = List.of(app, app.tenant().createApp());
        String email = newEmail();
        return new Probe(i -> served(elsewhere(apps.get(i & 1)).startSignUp(email, PASSWORD), 200), () -> {
            app.startSignUp(newEmail(), PASSWORD).expect(200);
            otherTenants.startSignUp(email, PASSWORD).expect(200);
        });
    }

    /** A notice over the limit is delayed, and the change that it reports is not refused. */
    private Probe notices() {
        Device user = app.signUp();
        return new Probe(
                i -> isNotified(user, i),
                () -> assertThat(isNotified(app.signUp(), 0)).isTrue());
    }

    private boolean isNotified(Device user, int call) {
        Http manage = call == LATER ? app.manageLater() : app.manage();
        int mails = mailbox().all(user.email()).size();
        int delays = delays(manage);
        manage.patch("/users/" + user.userId(), "password", OTHER_PASSWORD + call)
                .expect(200);
        await().pollInterval(Duration.ofMillis(20))
                .until(() -> mailbox().all(user.email()).size() > mails || delays(manage) > delays);
        boolean notified = mailbox().all(user.email()).size() > mails;
        if (notified && call > 0) {
            awaitOutbox(app);
        }
        return notified;
    }

    private static int delays(Http manage) {
        return manage.get("/events?type=mail.delayed").each("id").size();
    }

    /** @param place the address that a bystander must not share, or null if that does no harm */
    private Probe userCodes(Surfer place) {
        Surfer guesser = place == null ? new Surfer() : place;
        Surfer.Tab page = devicePage(guesser);
        return new Probe(
                i -> tries(page),
                () -> assertThat(tries(devicePage(place == null ? guesser.neighbour() : new Surfer())))
                        .isTrue());
    }

    private Surfer.Tab devicePage(Surfer browser) {
        return browser.open(app.issuer() + "/device").signIn(app.createUser().text("email"));
    }

    private static boolean tries(Surfer.Tab page) {
        int status = page.press("Continue", "user_code", "AAAA-AAAA").answer().status();
        assertThat(status).isIn(400, 429);
        return status == 400;
    }

    /** A wrong password gets 429 either way here, so the right one tells whether there is room. */
    private Probe passwordsAtKnownAddress() {
        String email = app.signUp().email();
        Issuer office = elsewhere(app);
        office.signIn(email);
        IntStream.range(0, 10)
                .forEach(i -> elsewhere(app).trySignIn(email, OTHER_PASSWORD).expect(401));
        return new Probe(
                i -> {
                    boolean served = served(app.trySignIn(email, PASSWORD), 200);
                    app.trySignIn(email, OTHER_PASSWORD);
                    return served;
                },
                () -> office.signIn(email));
    }

    private Probe wrongCodes() {
        String email = app.createUser().text("email");
        String flow = askForCode(email);
        return new Probe(
                i -> served(
                        elsewhere(app)
                                .api()
                                .post(
                                        "/sign-in/email-code/verify",
                                        "flow_token",
                                        i == LATER ? askForCode(email) : flow,
                                        "code",
                                        "wrong"),
                        401),
                () -> {
                    app.signIn(email);
                    app.tryEmailCode(app.createUser().text("email")).expectStep("complete");
                });
    }

    private String askForCode(String email) {
        return app.api().post("/sign-in/email-code", "email", email).expect(200).text("flow_token");
    }

    private Probe wrongSecondFactors() {
        Device user = app.signUp();
        AuthenticatorApp phone = AuthenticatorApp.enroll(user);
        return new Probe(
                i -> served(app.secondFactor(app.trySignIn(user.email(), PASSWORD), "totp", "code", "wrong"), 401),
                () -> app.secondFactor(
                                app.trySignIn(user.email(), PASSWORD),
                                "recovery_code",
                                "code",
                                phone.recoveryCodes().get(0))
                        .expectStep("complete"));
    }

    private static Answer forgot(Issuer at, String email) {
        return at.api().post("/password/forgot", "email", email);
    }

    private static Answer register(Issuer at) {
        return at.http().post("/oauth2/register", "redirect_uris", List.of(RelyingParty.CALLBACK));
    }
}
