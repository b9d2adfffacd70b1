package dev.latchkey.process;

import static dev.latchkey.support.ServerTest.PASSWORD;
import static dev.latchkey.support.ServerTest.newEmail;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.support.Database;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.ScriptedRelay;
import dev.latchkey.support.Server;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TlsIdentity;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.InternetAddress;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** A real server against a relay that refuses and hangs. It is never restarted. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class MailIT {
    private static Mailbox mailbox;
    private static ScriptedRelay relay;
    private static Server server;
    private static Tenant tenant;
    private TestApp app;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        mailbox = new Mailbox();
        relay = new ScriptedRelay().deliverTo(mailbox);
        server = new Server(folder)
                .set(
                        "SMTP_URL",
                        "smtp://me:hush-hush@127.0.0.1:" + relay.server().port() + "?pool=true")
                .set("PUBLIC_URL", "http://auth.example.org", "MAIL_FROM", "Acme, Inc. <a@example.com>")
                .start();
        tenant = Tenant.signUp(server.url(), mailbox);
    }

    @AfterAll
    static void stop() throws IOException {
        server.close();
        relay.close();
        mailbox.close();
    }

    @BeforeEach
    void behave() {
        relay.follow(step -> null);
        app = tenant.createApp();
    }

    private static Database database() {
        return new Database(DatabaseUrl.parse(server.embedded("DATABASE_URL")));
    }

    private static List<String> warnings(String words) {
        return server.log()
                .lines()
                .filter(line -> line.contains("WARN") && line.contains(words))
                .toList();
    }

    private List<JsonNode> events(String type) {
        return app.manage()
                .get("/events?limit=200&type=" + type)
                .expect(200)
                .json()
                .get("data")
                .findValues("data");
    }

    @Test
    void theGreetingAndTheMessageIdNameThePublicHost() {
        assertThat(relay.commands()).startsWith("EHLO auth.example.org");
        assertThat(relay.received().get(0).header("Message-ID")).endsWith("@auth.example.org>");
    }

    @Test
    void aSendersNameIsQuoted() throws MessagingException {
        assertThat(relay.received().get(0).parsed().getFrom())
                .extracting(from -> ((InternetAddress) from).getPersonal())
                .containsExactly("Acme, Inc.");
    }

    @Test
    void thePasswordIsNotSentAsAToken() {
        assertThat(relay.commands())
                .anyMatch(line -> line.startsWith("AUTH PLAIN"))
                .noneMatch(line -> line.contains("XOAUTH2"));
    }

    @Test
    void anOptionWithoutEffectGetsAWarning() {
        assertThat(server.log()).contains("Warning: LATCHKEY_SMTP_URL has pool");
    }

    @Test
    void anEncodedWordInANameStaysText() {
        String name = "=?utf-8?q?x=0D=0A?=";
        String email = newEmail();
        String organization =
                app.manage().post("/organizations", "name", name).expect(201).text("id");
        app.manage()
                .post("/organizations/" + organization + "/invitations", "email", email)
                .expect(201);

        assertThat(mailbox.next(email).subject()).contains(name);
    }

    @Test
    void aRefusalThatIsNotTheRecipientsFaultIsRetriedLoggedOnceAndShown() {
        Map<String, String> replies =
                Map.of(newEmail(), "504 5.5.2 Helo command rejected", newEmail(), "550 relay not permitted");
        Map<String, Integer> tries = new ConcurrentHashMap<>();
        relay.follow(step -> step.stage().equals("RCPT") && tries.merge(step.recipient(), 1, Integer::sum) <= 3
                ? replies.get(step.recipient())
                : null);
        replies.keySet().forEach(email -> app.startSignUp(email, PASSWORD).expect(200));

        replies.forEach((email, reply) -> {
            mailbox.next(email);
            assertThat(warnings(reply)).hasSize(1);
        });
        assertThat(events("mail.delayed"))
                .map(data ->
                        data.path("reason").asText() + " " + data.path("detail").asText())
                .containsExactlyInAnyOrderElementsOf(replies.values().stream()
                        .map(reply -> "relay_refused at RCPT TO the relay answered " + reply)
                        .toList());
    }

    @Test
    void anUnknownRecipientIsGivenUpLoggedAndShown() {
        String email = newEmail();
        String user = app.createUser("email", email).text("id");
        relay.answer("RCPT", "550 5.1.1 <" + email + ">: User unknown");
        app.api().post("/password/forgot", "email", email).expect(202);

        JsonNode failed = await().until(() -> events("mail.failed"), found -> !found.isEmpty())
                .get(0);
        assertThat(warnings("550 5.1.1 <***@example.com>: User unknown")).hasSize(1);
        assertThat(failed.path("reason").asText()).isEqualTo("recipient_refused");
        assertThat(failed.path("user_id").asText()).isEqualTo(user);
        assertThat(failed.path("detail").asText()).contains("User unknown").doesNotContain(email);
    }

    @Test
    void aMailThatIsRefusedAfterDataIsGivenUpWithTheReason() {
        relay.answer(".", "554 5.7.1 Spam from me:hush-hush");
        app.startSignUp(newEmail(), PASSWORD).expect(200);

        JsonNode failed = await().until(() -> events("mail.failed"), found -> !found.isEmpty())
                .get(0);
        assertThat(failed.path("reason").asText()).isEqualTo("message_refused");
        assertThat(failed.path("detail").asText()).endsWith("554 5.7.1 Spam from me:***");
        assertThat(warnings("554 5.7.1 Spam")).hasSize(1);
        assertThat(server.log()).doesNotContain("hush-hush");
        assertThat(database().count("outbox WHERE app_id = ?", app.id())).isZero();
    }

    @Test
    void aMailThatIsNeverAcknowledgedIsSentEightTimesAtMost() {
        AtomicInteger copies = new AtomicInteger();
        relay.follow(step -> step.stage().equals(".") && copies.incrementAndGet() > 0 ? ScriptedRelay.HANG_UP : null);
        app.startSignUp(newEmail(), PASSWORD).expect(200);

        for (int seconds : List.of(5, 30, 60, 60, 600, 3600, 21_600)) {
            // Skips the wait, once it is the one that is expected.
            await().until(() -> !database()
                    .column(
                            "UPDATE outbox SET due_at = now() WHERE app_id = ? AND cardinality(failures) = attempts"
                                    + " AND extract(epoch FROM due_at - now()) BETWEEN ? AND ? RETURNING id",
                            app.id(),
                            seconds - 5,
                            seconds)
                    .isEmpty());
        }

        JsonNode failed = await().until(() -> events("mail.failed"), found -> !found.isEmpty())
                .get(0);
        assertThat(copies).hasValue(8);
        assertThat(failed.path("reason").asText()).isEqualTo("unacknowledged");
        assertThat(events("mail.delayed")).hasSize(1);
        assertThat(warnings("may or may not have arrived")).hasSize(1);
    }

    @Test
    void aRelayWithoutExtensionsGetsOneLineAboutTheLogin() throws IOException {
        relay.answer("EHLO", "250 relay.test");
        for (String email : List.of(newEmail(), newEmail())) {
            relay.server().dropConnections();
            app.startSignUp(email, PASSWORD).expect(200);
            mailbox.next(email);
            await().until(() -> database().count("outbox WHERE app_id = ?", app.id()) == 0);
        }

        assertThat(warnings("offers no AUTH")).hasSize(1);
        assertThat(server.log()).doesNotContain("SMTPUTF8");
    }

    @Test
    void noticesOverTheirLimitGetOneLine() {
        String user = "/users/" + app.createUser().text("id");
        IntStream.range(0, 30)
                .forEach(i -> app.manage().patch(user, "password", PASSWORD + i).expect(200));

        await().atMost(Duration.ofSeconds(30))
                .until(() -> database().count("outbox WHERE app_id = ? AND attempts >= 3", app.id()) >= 5);
        assertThat(warnings("limit on notices")).hasSize(1);
        app.manage().delete("").expect(204);
    }

    @Test
    void aPrivateCertificateIsTrustedBySslrootcert(@TempDir Path folder) throws IOException {
        TlsIdentity identity = TlsIdentity.create(folder, "relay");
        String email = newEmail();
        try (ScriptedRelay secure = new ScriptedRelay().withTls(identity, true).deliverTo(mailbox)) {
            String url = "smtps://localhost:" + secure.server().port() + "?sslrootcert=relay.crt";
            try (Server other = new Server(folder, "SMTP_URL", url, "BOOTSTRAP_EMAIL", email).start()) {
                assertThat(mailbox.next(email).link()).startsWith(other.url());
            }
        }
    }

    /** The last to hang does so after DATA, where the wait is longest. No hung connection ever answers. */
    @Test
    @Order(Integer.MAX_VALUE)
    void mailFlowsWithinAMinuteAfterTheRelayStopsHanging() throws IOException {
        List<String> stages =
                List.of("GREETING", "EHLO", "AUTH", "MAIL", "RCPT", "DATA", "GREETING", "GREETING", "GREETING", ".");
        int first = relay.server().connections() + 1;
        relay.follow(step -> step.connection() >= first
                        && step.connection() < first + stages.size()
                        && stages.get(step.connection() - first).equals(step.stage())
                ? ScriptedRelay.HANG
                : null);
        relay.server().dropConnections();
        List<String> emails = Stream.generate(() -> newEmail()).limit(12).toList();
        emails.forEach(email -> app.startSignUp(email, PASSWORD).expect(200));
        // As after a day of this, when the usual wait between tries is ten minutes.
        database().column("UPDATE outbox SET created_at = created_at - interval '1 day' WHERE app_id = ?", app.id());
        await().atMost(Duration.ofMinutes(2)).until(() -> relay.server().connections() >= first + stages.size() - 1);

        long recovered = System.nanoTime();
        String late = newEmail();
        app.startSignUp(late, PASSWORD).expect(200);
        await().atMost(Duration.ofMinutes(1)).until(() -> database().count("outbox WHERE app_id = ?", app.id()) == 0);
        System.out.println("All mail had left " + Duration.ofNanos(System.nanoTime() - recovered) + " after the hangs");

        assertThat(Stream.concat(emails.stream(), Stream.of(late)))
                .allMatch(email -> mailbox.all(email).size() == 1);
        assertThat(events("mail.failed")).isEmpty();
        await("no socket is left open").until(() -> relay.server().openConnections() == 0);
    }
}
