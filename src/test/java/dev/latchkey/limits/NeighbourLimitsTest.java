package dev.latchkey.limits;

import static dev.latchkey.limits.Senders.VISITOR;
import static dev.latchkey.limits.Senders.backendOf;
import static dev.latchkey.limits.Senders.beside;
import static dev.latchkey.limits.Senders.elsewhere;
import static dev.latchkey.limits.Senders.issuer;
import static dev.latchkey.limits.Senders.newAddress;
import static dev.latchkey.limits.Senders.passwordGrant;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.support.Answer;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.Issuer;
import dev.latchkey.support.Operator;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With the shipped limits, what one sender spends is not missing for anyone else. */
@FullTier
@QuarkusTest
class NeighbourLimitsTest extends ServerTest {
    private TestApp app;
    private String email;

    @BeforeEach
    void createApp() {
        app = newApp();
        email = app.createUser().text("email");
        TestClock.stop();
    }

    @Test
    void wrongPasswordsThroughABackendStopOnlyTheirVisitor() {
        Http backend = backendOf(app);
        Http guesser = backend.with(VISITOR, newAddress());
        IntStream.range(0, 120)
                .forEach(i -> passwordGrant(guesser, newEmail(), PASSWORD).expect(400));

        passwordGrant(guesser, email, PASSWORD).expect(429);
        passwordGrant(backend.with(VISITOR, newAddress()), email, PASSWORD).expect(200);
        passwordGrant(backend, email, PASSWORD).expect(200);
        app.signIn(email);
    }

    @Test
    void rightPasswordsSpendNoGuesses() {
        IntStream.range(0, 130).forEach(i -> app.signIn(email));
        app.trySignIn(email, OTHER_PASSWORD).expect(401);
    }

    @Test
    void plainGetsSpendNoSignInsHereOrAtAnotherApp() {
        TestApp other = newApp();
        app.manage()
                .json("PUT", "/providers/github", "client_id", "id", "client_secret", "secret")
                .expect(200);
        assertThat(Repeats.of(120, app.http(), "GET", "/social/github")).containsOnly(303);

        issuer(beside(app.http(), other.http())).signIn(other.createUser().text("email"));
        app.signIn(email);
    }

    @ParameterizedTest
    @ValueSource(strings = {"quota_exceeded", "rate_limited"})
    void codesForUnknownAddressesLeaveUsersTheirsAndTellNobodyWhoIsOne(String stoppedBy) {
        if (stoppedBy.equals("rate_limited")) {
            Operator.setQuota(app.tenant(), "mail_to_strangers", "unlimited");
        }
        atOnce(10, thread -> {
            Issuer stranger = elsewhere(app);
            return IntStream.range(0, 100)
                    .mapToObj(i -> askForCode(stranger, newEmail()))
                    .toList();
        });
        await().atMost(Duration.ofMinutes(2)).until(() -> database().count("outbox WHERE app_id = ?", app.id()) == 0);

        String unknown = newEmail();
        assertThat(askForCode(app, unknown).json().fieldNames())
                .toIterable()
                .containsExactlyElementsOf(() ->
                        askForCode(app, app.createUser().text("email")).json().fieldNames());
        app.tryEmailCode(email).expectStep("complete");
        awaitOutbox(app);
        assertThat(mailbox().all(unknown)).isEmpty();
        assertThat(app.manage().get("/events?type=mail.failed").each("data.reason"))
                .contains(stoppedBy);
    }

    @Test
    void theOwnerDeletesARunawayCredentialFromItsOwnAddress() {
        Answer credential = app.tenant().createCredential(List.of("apps:read"), null);
        Http runaway = app.tenant().apiAs(credential);
        Http neighbour = beside(runaway, newTenant().api());
        assertThat(Repeats.of(3100, runaway, "GET", "/apps")).containsOnly(200, 429);

        neighbour.get("/apps").expect(200);
        beside(runaway, app.tenant().api())
                .delete("/credentials/" + credential.text("id"))
                .expect(204);
        runaway.get("/apps").expect(401);
    }

    private static Answer askForCode(Issuer at, String email) {
        return at.api().post("/sign-in/email-code", "email", email).expectStep("needs_email_code");
    }
}
