package dev.latchkey.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.support.FullTier;
import dev.latchkey.support.ScriptedRelay;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The order in which mail reaches a relay that takes each one only when the test says so. */
@QuarkusTest
class MailTurnsTest extends ServerTest {
    private static final String SLOW = "@slow.example";

    private final List<String> arrived = new CopyOnWriteArrayList<>();
    private final Semaphore replies = new Semaphore(0);
    private final OffsetDateTime began = TestClock.now().atOffset(ZoneOffset.UTC);
    private ScriptedRelay relay;

    @BeforeEach
    void slowDown() {
        mailbox().close();
        relay = new ScriptedRelay(URI.create(mailbox().url()).getPort())
                .deliverTo(mailbox())
                .follow(step -> {
                    if (step.stage().equals(".") && step.recipient().endsWith(SLOW)) {
                        arrived.add(step.recipient().split("-", 2)[0]);
                        replies.acquireUninterruptibly();
                    }
                    return null;
                });
    }

    @AfterEach
    void speedUp() throws IOException {
        replies.release(1000);
        try {
            await().pollInterval(Duration.ofMillis(20))
                    .atMost(Duration.ofSeconds(30))
                    .until(() ->
                            database().count("outbox WHERE kind = 'mail' AND created_at BETWEEN ? AND now()", began)
                                    == 0);
        } finally {
            relay.close();
            mailbox().start();
        }
    }

    private static String slowAddress(String label) {
        return label + "-" + newEmail().replace("@example.com", SLOW);
    }

    private static void invite(TestApp app, String label, int count) {
        IntStream.range(0, count)
                .forEach(i -> app.manage()
                        .post("/invitations", "email", slowAddress(label))
                        .expect(201));
    }

    private static void askForCodes(TestApp app, String label, int count) {
        IntStream.range(0, count)
                .forEach(i -> app.startSignUp(slowAddress(label), PASSWORD).expect(200));
    }

    private void awaitArrived(int count) {
        await().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(5)).until(() -> arrived.size() >= count);
    }

    /** Frees one thread at a time, and returns the mails that it takes. */
    private List<String> next(int count) {
        int before = arrived.size();
        for (int i = 1; i <= count; i++) {
            replies.release();
            awaitArrived(before + i);
        }
        return List.copyOf(arrived).subList(before, before + count);
    }

    @FullTier
    @Test
    void twoHundredInvitationsHoldUpNeitherAnotherTenantsCodeNorThePlatforms() {
        TestApp quiet = newApp();
        TestApp loud = newApp();
        invite(loud, "invitation", 200);
        awaitArrived(4);
        String user = newEmail();
        String owner = newEmail();

        quiet.startSignUp(user, PASSWORD).expect(200);
        quiet.tenant().platform().startSignUp(owner, PASSWORD).expect(200);

        await("both codes, while the relay has answered for no invitation")
                .until(() ->
                        !mailbox().all(user).isEmpty() && !mailbox().all(owner).isEmpty());
        assertThat(arrived).hasSize(4);
    }

    @Test
    void codesGoBeforeTheSameTenantsInvitationsButDoNotStarveThem() {
        TestApp app = newApp();
        invite(app, "invitation", 7);
        awaitArrived(4);
        askForCodes(app, "code", 5);

        assertThat(next(7)).containsExactly("code", "code", "code", "code", "invitation", "code", "invitation");
    }

    @FullTier
    @Test
    void aTenantsAppsTakeTurns() {
        TestApp first = newApp();
        TestApp second = first.tenant().createApp();
        invite(first, "first", 10);
        awaitArrived(4);
        invite(second, "second", 2);

        assertThat(next(4)).containsExactly("second", "first", "second", "first");
    }

    @FullTier
    @Test
    void aNewcomersInvitationGoesNextWhileOthersFloodEveryThreadWithCodes() {
        TestApp quiet = newApp();
        List<TestApp> loud = Stream.generate(() -> newApp()).limit(6).toList();
        loud.forEach(app -> askForCodes(app, "code", 10));
        awaitArrived(4);
        next(10);

        for (int i = 0; i < 3; i++) {
            invite(quiet, "quiet", 1);
            await("its notice is heard").pollDelay(Duration.ofMillis(500)).until(() -> true);
            assertThat(next(2)).containsExactly("quiet", "code");
        }
    }

    @Test
    void aUsersCodeDoesNotWaitForThoseOfUnknownAddresses() {
        TestApp app = newApp();
        String user = app.createUser("email", slowAddress("user")).text("email");
        askForCodes(app, "unknown", 12);
        awaitArrived(4);

        app.api().post("/password/forgot", "email", user);
        await("the address is looked up in the background")
                .until(() -> database().count("outbox WHERE app_id = ? AND kind = 'reset_request'", app.id()) == 0);

        assertThat(next(2)).contains("user");
    }
}
