package dev.latchkey.webhooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.support.Http;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.SocketServer;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What becomes of a webhook or a logout notice, by its endpoint's reply. */
@QuarkusTest
class RepliesTest extends ServerTest {
    private static final String OK = "HTTP/1.1 200 OK\r\n";
    private static final List<String> BODIES = List.of("large", "endless", "slow", "broken", "cookies");

    private static void answer(Socket socket) throws IOException {
        String body = SocketServer.readLine(socket).split("[ /]+")[1];
        switch (body) {
            case "large" -> SocketServer.write(socket, OK + "Content-Length: 307200\r\n\r\n" + "x".repeat(307_200));
            case "slow" -> SocketServer.write(socket, OK + "Content-Length: 9\r\n\r\nx");
            case "broken" -> SocketServer.write(socket, OK + "Transfer-Encoding: chunked\r\n\r\nno chunk\r\n");
            case "cookies" ->
                SocketServer.write(socket, OK + ("Set-Cookie: a=" + "x".repeat(4000) + "\r\n").repeat(4) + "\r\n");
            default -> {
                SocketServer.write(socket, OK + "\r\n");
                while (true) {
                    SocketServer.write(socket, "x".repeat(8192));
                }
            }
        }
        SocketServer.hang(socket);
    }

    private static String subscribe(TestApp app, String url) {
        return app.manage()
                .post("/webhooks", "url", url, "events", List.of("user.created"))
                .expect(201)
                .text("id");
    }

    private static void awaitNothingWaiting(TestApp app) {
        await().pollInterval(Duration.ofMillis(20))
                .until(() -> database().count("outbox WHERE app_id = ?", app.id()) == 0);
    }

    @Test
    void aSuccessIsDeliveredWhateverItsBody() throws IOException {
        TestApp app = newApp();
        try (SocketServer endpoint = new SocketServer(RepliesTest::answer)) {
            List<String> webhooks = BODIES.stream()
                    .map(body -> subscribe(app, "http://127.0.0.1:" + endpoint.port() + "/" + body))
                    .toList();
            app.createUser();

            awaitNothingWaiting(app);
            assertThat(webhooks)
                    .map(id -> app.manage().get("/webhooks/" + id + "/deliveries"))
                    .allSatisfy(log -> assertThat(log.text("data.0.status") + log.text("data.0.attempts"))
                            .isEqualTo("delivered1"));
            await("no endless reply is read on").until(() -> endpoint.openConnections() == 0);
        }
    }

    @Test
    void soIsALogoutNotice() throws IOException {
        TestApp app = newApp();
        try (SocketServer endpoint = new SocketServer(RepliesTest::answer)) {
            RelyingParty client =
                    app.createClient("backchannel_logout_uri", "http://127.0.0.1:" + endpoint.port() + "/endless");
            Surfer browser = new Surfer();
            String idToken = client.exchange(browser.open(client.authorizeUrl())
                            .signIn(app.createUser().text("email")))
                    .getIDTokenString();
            browser.open(client.logoutUrl("id_token_hint", idToken));

            awaitNothingWaiting(app);
            assertThat(endpoint.connections()).isEqualTo(1);
        }
    }

    @Test
    void aTryThatOutlastsItsLeaseIsNotMadeTwice() throws IOException {
        TestApp app = newApp();
        try (SocketServer endpoint = new SocketServer(SocketServer::hang)) {
            subscribe(app, "http://127.0.0.1:" + endpoint.port());
            app.createUser();
            await().pollInterval(Duration.ofMillis(20)).until(() -> endpoint.connections() == 1);

            TestClock.advance(Duration.ofSeconds(20));
            String renewed =
                    "outbox WHERE app_id = ? AND attempts = 1 AND due_at >= created_at + interval '50 seconds'";
            await().pollInterval(Duration.ofMillis(20)).until(() -> database().count(renewed, app.id()) == 1);
            app.manage().delete("").expect(204);
        }
    }

    @Test
    void retryAfterIsHonouredUntilTheThreeDaysEnd() {
        TestApp app = newApp();
        TestClock.stop();
        Instant now = TestClock.now();
        DateTimeFormatter date = DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.ENGLISH)
                .withZone(ZoneOffset.UTC);
        Map<String, Integer> waits = Map.of(
                "3600",
                3600,
                date.format(now.plusSeconds(7200)),
                7200,
                "99999999999999999999",
                3 * 86_400,
                date.format(now.minusSeconds(60)),
                1,
                "0",
                1,
                "-5",
                1,
                "soon",
                1);
        try (StandIn endpoint = new StandIn()
                .on(
                        "/",
                        request -> new StandIn.Reply(
                                429, Map.of("Retry-After", request.parameters().get("wait")), ""))) {
            waits.keySet().forEach(wait -> subscribe(app, endpoint.url("/?" + Http.query("wait", wait))));
            app.createUser();

            await().pollInterval(Duration.ofMillis(20))
                    .untilAsserted(() -> assertThat(database()
                                    .column(
                                            "SELECT extract(epoch FROM due_at - created_at)::int FROM outbox WHERE app_id = ? AND attempts = 1",
                                            app.id()))
                            .map(Integer::valueOf)
                            .containsExactlyInAnyOrderElementsOf(waits.values()));

            endpoint.on("/", request -> StandIn.Reply.status(204));
            TestClock.advance(Duration.ofDays(3));
            awaitNothingWaiting(app);
            assertThat(endpoint.requests("/")).hasSize(2 * waits.size());
        }
    }
}
