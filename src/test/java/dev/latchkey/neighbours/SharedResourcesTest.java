package dev.latchkey.neighbours;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.provider.passwords.PasswordHasher;
import dev.latchkey.provider.threads.LowPriorityThreads;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Flood;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.OidcProvider;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.SocketServer;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.junit.jupiter.api.Test;

/** One tenant holds as much as it can of something shared, and another is served before it lets go. */
@QuarkusTest
class SharedResourcesTest extends ServerTest {
    private final TestApp noisy = newApp();
    private final TestApp quiet = newApp();

    @Inject
    PasswordHasher hasher;

    @Test
    void aProviderThatHangsHoldsUpOnlyItsTenant() {
        String email = quiet.createUser().text("email");
        String discovery = "/hanging/.well-known/openid-configuration";
        CompletableFuture<StandIn.Reply> reply = new CompletableFuture<>();
        try (StandIn host = new StandIn()) {
            new OidcProvider(host, "/hanging").connect(noisy).expect(200);
            new OidcProvider(host).connect(quiet).expect(200);
            host.on(discovery, request -> reply.join());
            Flood flood = Flood.of(220, i -> noisy.http().fromElsewhere().get("/social/corp"));
            await().atMost(Duration.ofSeconds(60))
                    .until(() -> flood.answeredSoFar().size() >= 100);

            quiet.signIn(email);
            assertThat(quiet.http().get("/social/corp").header("Location")).startsWith(host.url("/"));
            noisy.manage().delete("/providers/corp").expect(204);

            // A call that had run into its deadline would be among these.
            assertThat(flood.answeredSoFar())
                    .map(answer -> answer.status() + " " + answer.header("Retry-After"))
                    .containsOnly("503 1");
            assertThat(host.requests(discovery)).hasSizeBetween(1, 64);
            reply.complete(StandIn.Reply.status(404));
            flood.finish();
        } finally {
            reply.complete(StandIn.Reply.status(404));
        }
    }

    @Test
    void requestsThatWaitForALockLeaveConnectionsToOthers() throws SQLException {
        String email = quiet.createUser().text("email");
        Answer locked = noisy.createUser();
        String blocked = "pg_stat_activity WHERE wait_event_type = 'Lock'";
        Flood flood;
        try (Connection holder = database().connect();
                Statement statement = holder.createStatement()) {
            holder.setAutoCommit(false);
            statement.execute("SELECT FROM users WHERE id = '" + locked.text("id") + "' FOR UPDATE");
            flood = Flood.of(30, i -> noisy.manage().patch("/users/" + locked.text("id"), "given_name", "N" + i));
            await().until(() -> database().count(blocked) >= 12);

            quiet.refresh(quiet.signIn(email).refreshToken()).expect(200);
            assertThat(database().count(blocked)).isEqualTo(12);
        }
        assertThat(flood.finish()).filteredOn(answer -> answer.status() == 200).hasSizeGreaterThanOrEqualTo(12);
    }

    @Test
    void bodiesThatArriveSlowlyHoldNoThread() throws IOException {
        String email = noisy.createUser().text("email");
        String body = "{\"identifier\":\"" + email + "\",\"password\":\"" + PASSWORD + "\"}";
        URI url = URI.create(noisy.issuer() + "/v1/sign-in");
        List<Socket> senders = new ArrayList<>();
        try {
            for (int i = 0; i < 400; i++) {
                Socket socket = new Socket("127.0.0.1", url.getPort());
                senders.add(socket);
                SocketServer.write(
                        socket,
                        "POST " + url.getPath() + " HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
                                + "Expect: 100-continue\r\nContent-Length: "
                                + body.length() + "\r\n\r\n");
                socket.setSoTimeout(30_000);
                assertThat(SocketServer.readLine(socket)).startsWith("HTTP/1.1 100");
                SocketServer.readLine(socket);
                SocketServer.write(socket, body.substring(0, 10));
            }

            assertThat(SocketServer.readLine(senders.get(399))).startsWith("HTTP/1.1 503");

            quiet.signIn(quiet.createUser().text("email"));
            noisy.signIn(email);
            SocketServer.write(senders.get(0), body.substring(10));
            assertThat(SocketServer.readLine(senders.get(0))).startsWith("HTTP/1.1 200");
        } finally {
            for (Socket socket : senders) {
                socket.close();
            }
        }
    }

    @Test
    @FullTier
    void guessesAtASlowHashLeaveRoomForOtherImportedUsers() throws GeneralSecurityException {
        String costly = importUser(noisy, 1_800_000, new byte[32]);
        String ordinary = importUser(
                quiet,
                1000,
                SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                        .generateSecret(new PBEKeySpec(PASSWORD.toCharArray(), "saltsalt".getBytes(UTF_8), 1000, 256))
                        .getEncoded());
        Flood guesses = Flood.of(10, i -> noisy.trySignIn(costly, "guess " + i));
        await().atMost(Duration.ofSeconds(60))
                .until(() -> !guesses.answeredSoFar().isEmpty());

        quiet.signIn(ordinary);

        assertThat(guesses.answeredSoFar()).hasSizeLessThan(6);
        assertThat(guesses.finish()).map(Answer::status).contains(401).isSubsetOf(401, 429, 503);
    }

    @Test
    @FullTier
    void pacedAccountsTogetherLeaveATurnForAnImportedHash() throws InterruptedException {
        List<Thread> paced = Stream.generate(() -> LowPriorityThreads.newThread(() -> guess(1_800_000), "paced"))
                .limit(2)
                .toList();
        paced.forEach(Thread::start);
        await().pollInterval(Duration.ofMillis(5))
                .until(() -> paced.stream().allMatch(thread -> isIn(thread, "Turns")));

        guess(1000);

        assertThat(paced).allMatch(thread -> isIn(thread, "PasswordHasher"));
        assertThat(paced).filteredOn(thread -> isIn(thread, "Futures")).hasSize(1);
        for (Thread thread : paced) {
            thread.join();
        }
    }

    @Test
    @FullTier
    void aSlowHashGivesWayOnlyWhenItQueuesBehindAnotherOfItsAccount() throws InterruptedException {
        Owner owner = Owner.of(AccountId.random());
        Thread first = new Thread(() -> guess(owner, 1_800_000));
        Thread second = new Thread(() -> guess(owner, 1_800_000));

        first.start();
        await().pollInterval(Duration.ofMillis(5)).until(() -> isIn(first, "Pbkdf2Hash"));
        second.start();

        await().pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(30))
                .until(() -> Thread.getAllStackTraces().keySet().stream()
                        .anyMatch(thread -> thread.getName().startsWith("low-priority") && isIn(thread, "Pbkdf2Hash")));
        second.join();
    }

    private void guess(int rounds) {
        guess(Owner.of(AccountId.random()), rounds);
    }

    private void guess(Owner owner, int rounds) {
        String hash =
                "pbkdf2_sha256$" + rounds + "$saltsalt$" + Base64.getEncoder().encodeToString(new byte[32]);
        hasher.matches(owner, new Password("a guess"), new PasswordHash(hash));
    }

    private static boolean isIn(Thread thread, String className) {
        return Stream.of(thread.getStackTrace())
                .anyMatch(frame -> frame.getClassName().endsWith("." + className));
    }

    private static String importUser(TestApp app, int rounds, byte[] hash) {
        String email = newEmail();
        Answer done = app.importText("email,email_verified,password_hash\n" + email + ",true,pbkdf2_sha256$" + rounds
                + "$saltsalt$" + Base64.getEncoder().encodeToString(hash) + "\n");
        assertThat(done.json().get("errors")).isEmpty();
        return email;
    }
}
