package dev.latchkey.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.model.id.AccountId;
import dev.latchkey.service.account.AccountModeration;
import dev.latchkey.support.Answer;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Operator;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import dev.latchkey.support.Trigger;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What becomes of messages that cannot be sent now, and what they cost the others. */
@FullTier
@QuarkusTest
class DeadEndpointTest extends ServerTest {
    @Inject
    AccountModeration operator;

    private final StandIn receiver = new StandIn();
    private TestApp app;
    private String dead;
    private volatile int status = 503;

    @BeforeEach
    void subscribe() {
        receiver.on("/dead", request -> StandIn.Reply.status(request.body().contains("digestible") ? 204 : status));
        receiver.on("/good", request -> StandIn.Reply.status(204));
        app = newApp();
        dead = subscribe(app, "/dead");
        TestClock.stop();
    }

    @AfterEach
    void stop() {
        database().column("DELETE FROM outbox WHERE app_id = ?", app.id());
        receiver.close();
    }

    private String subscribe(TestApp to, String path) {
        return to.manage()
                .post("/webhooks", "url", receiver.url(path), "events", List.of("user.created"))
                .expect(201)
                .text("id");
    }

    private static void until(Callable<Boolean> condition) {
        await().pollInterval(Duration.ofMillis(20)).until(condition);
    }

    private void createUsers(int count) {
        IntStream.range(0, count).forEach(i -> app.createUser());
        awaitNothingDue();
    }

    private void awaitNothingDue() {
        until(() -> database()
                        .count(
                                "outbox WHERE app_id = ? AND due_at <= ?",
                                app.id(),
                                TestClock.now().atOffset(ZoneOffset.UTC))
                == 0);
    }

    private long deliveries(String itsStatus) {
        return database().count("webhook_deliveries WHERE webhook_id = ? AND status = ?", dead, itsStatus);
    }

    /** As a node of the last release would have queued them. */
    private void copyMessage(String kind, int times, String dueIn) {
        database().column("""
                INSERT INTO outbox (id, app_id, kind, payload, attempts, created_at, due_at, target, owner)
                SELECT id || n, app_id, ?, payload, 0, created_at, created_at + ?::interval, CASE ? WHEN kind THEN target END, owner
                FROM (SELECT * FROM outbox WHERE app_id = ? LIMIT 1) one, generate_series(1, ?) n""", kind, dueIn, kind, app.id(), times);
    }

    private static long rowsRead() {
        return Long.parseLong(database()
                .column("SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_user_tables WHERE relname = 'outbox'")
                .get(0));
    }

    @Test
    void aHundredThousandWaitingDeliveriesComeToRestAndCostOtherClaimsNothing() {
        TestApp other = newApp();
        subscribe(other, "/good");
        createUsers(1);
        AtomicLong read = new AtomicLong(rowsRead());

        copyMessage("webhook", 100_000, "0");

        await("the workers leave the backlog alone")
                .atMost(Duration.ofSeconds(60))
                .pollInterval(Duration.ofSeconds(3))
                .until(() -> {
                    long before = read.getAndSet(rowsRead());
                    return read.get() - before < 500;
                });
        IntStream.range(0, 30).forEach(i -> other.createUser());
        receiver.awaitRequests("/good", 30);
        await("the statistics arrive").atMost(Duration.ofSeconds(15)).until(() -> rowsRead() > read.get() + 60);
        assertThat(rowsRead() - read.get()).isLessThan(50_000);
        assertThat(database().count("outbox WHERE app_id = ?", app.id())).isEqualTo(100_001);
        assertThat(database().count("outbox WHERE app_id = ? AND attempts > 0", app.id()))
                .isLessThan(50);
    }

    @Test
    void anEndpointThatKeepsFailingIsOnlyProbedAndCatchesUpOnceItIsBack() {
        createUsers(40);
        int tries = receiver.requests("/dead").size();
        assertThat(tries).isLessThan(16);

        TestClock.advance(Duration.ofMinutes(1));
        receiver.awaitRequests("/dead", tries + 1);
        awaitNothingDue();
        assertThat(receiver.requests("/dead")).hasSize(tries + 1);

        status = 204;
        TestClock.advance(Duration.ofMinutes(1));
        until(() -> deliveries("delivered") == 40);
    }

    @Test
    void failuresOfTheServersOwnPutNoEndpointOnHold() {
        status = 204;
        try (var unused = new Trigger(database(), app, "UPDATE ON webhook_deliveries", "RAISE disk_full")) {
            createUsers(20);
            receiver.awaitRequests("/dead", 20);
            until(() -> database().count("outbox WHERE app_id = ? AND failures <> '{}'", app.id()) == 20);
        }

        TestClock.advance(Duration.ofMinutes(1));
        until(() -> deliveries("delivered") == 20);
    }

    @Test
    void deliveriesThatTheEndpointCannotDigestDoNotKeepAGoodOneHeld() {
        createUsers(30);
        TestClock.advance(Duration.ofMillis(1));
        app.createUser("username", "digestible");
        awaitNothingDue();

        TestClock.advance(Duration.ofMinutes(1));

        until(() -> deliveries("delivered") == 1);
    }

    @Test
    void heldDeliveriesFailAfterThreeDaysWithoutATryEachAndCanBeReplayed() {
        createUsers(30);

        TestClock.advance(Duration.ofDays(3));

        until(() -> deliveries("failed") == 30);
        assertThat(receiver.requests("/dead")).hasSizeLessThan(16);
        Answer log = app.manageLater().get("/webhooks/" + dead + "/deliveries");
        assertThat(log.body()).contains("failing or paused for three days");
        status = 204;
        app.manageLater()
                .post("/webhooks/" + dead + "/deliveries/" + log.text("data.0.id") + "/replay")
                .expect(202);
        until(() -> deliveries("delivered") == 1);
    }

    @Test
    void aSuspendedAccountsMessagesWaitAndKeepTheirPatience() {
        createUsers(1);
        receiver.awaitRequests("/dead", 1);
        String account = Operator.accountOf(app.tenant());
        database().column("UPDATE accounts SET suspended_at = now() WHERE id = ?", account);

        TestClock.advance(Duration.ofDays(4));
        awaitNothingDue();
        assertThat(receiver.requests("/dead")).hasSize(1);
        Supplier<List<String>> versions = () -> database().column("SELECT xmin FROM outbox WHERE app_id = ?", app.id());
        List<String> held = versions.get();
        await("what is held is left alone")
                .during(Duration.ofSeconds(3))
                .until(() -> versions.get().equals(held));

        database().column("UPDATE accounts SET suspended_at = NULL WHERE id = ?", account);
        receiver.awaitRequests("/dead", 2);
        status = 204;
        until(() -> {
            TestClock.advance(Duration.ofSeconds(1));
            return deliveries("delivered") == 1;
        });
    }

    @Test
    void aResumptionRenewsThePatienceOfWhatWasHeldForItsEndpointAllAlong() {
        createUsers(20);
        AccountId account = new AccountId(Operator.accountOf(app.tenant()));
        operator.suspend(account);
        TestClock.advance(Duration.ofDays(2));
        operator.resume(account);

        TestClock.advance(Duration.ofDays(2));
        awaitNothingDue();

        assertThat(deliveries("pending")).isEqualTo(20);
    }

    @Test
    void aMessageThatAnOlderNodeHasLeasedIsLeftToItUntilTheLeaseEnds() {
        createUsers(1);
        receiver.awaitRequests("/dead", 1);
        until(() -> database().count("outbox WHERE app_id = ? AND failures <> '{}'", app.id()) == 1);

        // Such a node knows nothing of queues, so it leaves the message in its own.
        database()
                .column(
                        "UPDATE outbox SET queue = ? WHERE app_id = ?",
                        "webhook/%s/1/%s/0/".formatted(Operator.accountOf(app.tenant()), app.id()),
                        app.id());

        until(() -> database().count("outbox WHERE app_id = ? AND queue IS NULL AND attempts = 1", app.id()) == 1);
        status = 204;
        TestClock.advance(Duration.ofSeconds(30));
        until(() -> deliveries("delivered") == 1);
    }

    @Test
    void eventsThatComeAtOnceWhileAHoldIsLiftedAreEachDeliveredOnce() {
        createUsers(20);
        int failedTries = receiver.requests("/dead").size();
        status = 204;
        TestClock.advance(Duration.ofMinutes(1));

        atOnce(10, i -> IntStream.range(0, 10).mapToObj(n -> app.createUser()).toList());

        until(() -> deliveries("delivered") == 120);
        assertThat(receiver.requests("/dead")).hasSize(failedTries + 120);
    }

    @Test
    void aDeletedAppsMessagesAreNotSent() {
        createUsers(1);
        receiver.awaitRequests("/dead", 1);
        database().column("UPDATE apps SET deleted_at = now() WHERE id = ?", app.id());

        TestClock.advance(Duration.ofMinutes(1));

        until(() -> database().count("outbox WHERE app_id = ?", app.id()) == 0);
        assertThat(receiver.requests("/dead")).hasSize(1);
    }

    @Test
    void overTheQuotaOnlyTheDeadEndpointsDeliveriesFailAndOneEventSaysSo() {
        Operator.setQuota(app.tenant(), "waiting_deliveries", 20);
        createUsers(20);
        until(() -> app.eventTypes().contains("webhook.overflowed"));
        subscribe(app, "/good");

        createUsers(5);
        app.signUp().expectSignedIn();

        receiver.awaitRequests("/good", 6);
        Answer failed = app.manage().get("/webhooks/" + dead + "/deliveries?status=failed");
        assertThat(failed.each("error")).hasSize(6).allMatch(error -> error.contains("quota_exceeded"));
        assertThat(app.eventTypes()).containsOnlyOnce("webhook.overflowed");
        String replay = "/webhooks/" + dead + "/deliveries/" + failed.text("data.0.id") + "/replay";
        app.manage().post(replay).expectProblem(403, "quota_exceeded");

        status = 204;
        TestClock.advance(Duration.ofMinutes(1));
        until(() -> deliveries("pending") == 0);
        until(() -> app.manage().post(replay).status() == 202);
    }

    @Test
    void whileTooMuchMailWaitsCodesGoOnAndNothingIsDroppedInSilence() {
        Operator.setQuota(app.tenant(), "waiting_deliveries", 20);
        String user = app.createUser().text("id");
        copyMessage("mail", 1000, "1 day");

        await().until(() -> app.manage().post("/invitations", "email", newEmail()), reply -> reply.status() != 201)
                .expectProblem(429, "quota_exceeded");

        app.signUp().expectSignedIn();
        app.manage().patch("/users/" + user, "password", OTHER_PASSWORD).expect(200);
        Answer failed = app.manage().get("/events?type=mail.failed&user_id=" + user);
        assertThat(failed.text("data.0.data.reason")).isEqualTo("quota_exceeded");
    }
}
