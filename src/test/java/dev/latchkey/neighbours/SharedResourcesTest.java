package dev.latchkey.neighbours;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.provider.passwords.PasswordHasher;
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
import java.util.Arrays;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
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
    void hashesThatGiveWayRunOneAtATimeAndSoLeaveATurn() {
        assertThat(threadsSeenHashing(1_800_000, 1_800_000)).containsOnly(List.of("low-priority"));
    }

    @Test
    @FullTier
    void aHashOfUpToASecondDoesNotGiveWay() {
        assertThat(threadsSeenHashing(1_250_000)).containsOnly(List.of("caller"));
    }

    /** Makes a guess for each of several Accounts at once, and looks again and again at who is hashing. */
    private Set<List<String>> threadsSeenHashing(int... rounds) {
        List<Thread> callers = IntStream.of(rounds)
                .mapToObj(count -> new Thread(() -> guess(count), "caller"))
                .toList();
        Set<List<String>> seen = new HashSet<>();
        callers.forEach(Thread::start);
        await().pollInSameThread()
                .pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(60))
                .until(() -> {
                    seen.add(Thread.getAllStackTraces().entrySet().stream()
                            .filter(thread -> Arrays.toString(thread.getValue()).contains("Pbkdf2Hash.matches"))
                            .map(thread -> thread.getKey().getName().replaceFirst("-[0-9]+$", ""))
                            .toList());
                    return callers.stream().noneMatch(Thread::isAlive);
                });
        seen.remove(List.of());
        return seen;
    }

    private void guess(int rounds) {
        String hash =
                "pbkdf2_sha256$" + rounds + "$saltsalt$" + Base64.getEncoder().encodeToString(new byte[32]);
        hasher.matches(Owner.of(AccountId.random()), new Password("a guess"), new PasswordHash(hash));
    }

    private static String importUser(TestApp app, int rounds, byte[] hash) {
        String email = newEmail();
        Answer done = app.importText("email,email_verified,password_hash\n" + email + ",true,pbkdf2_sha256$" + rounds
                + "$saltsalt$" + Base64.getEncoder().encodeToString(hash) + "\n");
        assertThat(done.json().get("errors")).isEmpty();
        return email;
    }
}
