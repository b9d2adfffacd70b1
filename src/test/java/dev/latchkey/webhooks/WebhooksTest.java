package dev.latchkey.webhooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.support.Answer;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Npm;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class WebhooksTest extends ServerTest {
    private final StandIn receiver = new StandIn();
    private TestApp app;
    private volatile int status = 200;

    @BeforeEach
    void listen() {
        app = newApp();
        receiver.on("/hook", request -> StandIn.Reply.status(status));
    }

    @AfterEach
    void stop() {
        receiver.close();
    }

    private Answer subscribe(String... events) {
        return app.manage()
                .post("/webhooks", "url", receiver.url("/hook"), "events", List.of(events))
                .expect(201);
    }

    private static String verify(String secret, StandIn.Request request) {
        return Npm.run(
                "node",
                "src/test/js/verify-webhook.js",
                secret,
                request.header("webhook-id"),
                request.header("webhook-timestamp"),
                request.header("webhook-signature"),
                request.body());
    }

    private Answer awaitDelivery(Answer webhook, String field, String value) {
        return await().pollInterval(Duration.ofMillis(50))
                .until(
                        () -> app.manageLater().get("/webhooks/" + webhook.text("id") + "/deliveries"),
                        log -> value.equals(log.text("data.0." + field)));
    }

    @FullTier
    @Test
    void theStockLibraryVerifiesADeliveryAlsoDuringARotation() {
        Answer webhook = subscribe("user.created");
        String secrets = "/webhooks/" + webhook.text("id") + "/secrets";
        Answer user = app.createUser("private_metadata", Map.of("note", "hidden"));
        StandIn.Request first = receiver.awaitRequests("/hook", 1).get(0);
        assertThat(verify(webhook.text("secret"), first))
                .contains("\"type\":\"user.created\"", "timestamp", user.text("id"), user.text("email"))
                .doesNotContain("hidden", "argon2");
        String next = app.manage().post(secrets).expect(201).text("secret");
        assertThat(verify(next, first)).contains("No matching signature");
        app.signIn(app.createUser().text("email"));
        StandIn.Request second = receiver.awaitRequests("/hook", 2).get(1);
        assertThat(List.of(verify(next, second), verify(webhook.text("secret"), second)))
                .allMatch(payload -> payload.contains("user.created"));
        app.manage().post(secrets, "overlap_seconds", 0).expect(201);
        app.createUser();
        assertThat(verify(next, receiver.awaitRequests("/hook", 3).get(2))).contains("No matching signature");
        assertThat(app.manage()
                        .get("/webhooks/" + webhook.text("id") + "/deliveries")
                        .each("event_type"))
                .hasSize(3)
                .containsOnly("user.created");
        assertThat(app.manage().get("/webhooks").body() + database().dump()).doesNotContain(next);
    }

    @Test
    void aDeliveryIsTriedForThreeDaysAndCanBeReplayed() {
        status = 500;
        Answer webhook = subscribe("user.created");
        app.createUser();
        awaitDelivery(webhook, "response_status", "500");
        app.manage().patch("/webhooks/" + webhook.text("id"), "enabled", false).expect(200);
        await().until(() -> database().count("outbox WHERE app_id = ? AND attempts > 1", app.id()) == 1);
        app.manage().patch("/webhooks/" + webhook.text("id"), "enabled", true).expect(200);
        TestClock.advance(Duration.ofHours(71));
        assertThat(awaitDelivery(webhook, "attempts", "2").text("data.0.status"))
                .isEqualTo("pending");
        TestClock.advance(Duration.ofHours(2));
        String id = awaitDelivery(webhook, "status", "failed").text("data.0.id");
        status = 204;
        app.manageLater()
                .post("/webhooks/" + webhook.text("id") + "/deliveries/" + id + "/replay")
                .expect(202);
        awaitDelivery(webhook, "status", "delivered");
        assertThat(receiver.requests("/hook"))
                .extracting(request -> request.header("webhook-id"))
                .containsOnly(id);
    }

    @Test
    void aReceiverThatIsGoneSwitchesItsWebhookOff() {
        status = 410;
        String id = subscribe("user.*").text("id");
        app.createUser();
        await().until(() -> app.manage().get("/webhooks/" + id).text("enabled"), "false"::equals);
    }

    @Test
    void hangingEndpointsHoldUpNeitherAnotherTenantNorMailNorTheirOwnTenantsGoodOne() {
        CountDownLatch release = new CountDownLatch(1);
        receiver.on(
                "/slow",
                request -> StandIn.Reply.status(
                        RelyingParty.unchecked(() -> release.await(60, TimeUnit.SECONDS)) ? 200 : 500));
        TestApp slow = newApp();
        IntStream.range(0, 10)
                .forEach(i -> slow.manage()
                        .post("/webhooks", "url", receiver.url("/slow"), "events", List.of("user.created"))
                        .expect(201));
        IntStream.range(0, 15).forEach(i -> slow.createUser());
        receiver.awaitRequests("/slow", 40);
        subscribe("user.created");
        app.signUp();
        slow.manage()
                .post("/webhooks", "url", receiver.url("/hook"), "events", List.of("user.created"))
                .expect(201);
        slow.createUser();

        receiver.awaitRequests("/hook", 2);
        assertThat(receiver.requests("/slow"))
                .as("none has timed out yet, and no more have begun")
                .hasSize(40);
        slow.manage().delete("").expect(204);
        release.countDown();
    }

    @Test
    void aUrlOrAFilterThatCouldNeverWorkIsRefused() {
        app.manage().post("/webhooks", "url", "http://127.0.0.2:1/").expectInvalid("url", "public address");
        app.manage()
                .post("/webhooks", "url", receiver.url("/hook"), "events", List.of("user.made"))
                .expectInvalid("events[0]", "event type");
    }
}
