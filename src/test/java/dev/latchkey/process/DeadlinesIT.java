package dev.latchkey.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.support.Flood;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Server;
import dev.latchkey.support.SocketServer;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a tenant or a visitor keeps the server waiting for is given up. */
class DeadlinesIT {
    @Test
    void aLookUpThatHangsABodyThatNeverEndsAndAReplyThatIsNotReadAreGivenUp(@TempDir Path folder) throws Exception {
        Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.1 localhost\n");
        try (Mailbox mailbox = new Mailbox();
                Server server = new Server(folder, "SMTP_URL", mailbox.url())
                        .javaOptions("-Djdk.net.hosts.file=" + hosts)
                        .start();
                Socket reader = new Socket();
                Socket sender = new Socket("127.0.0.1", URI.create(server.url()).getPort())) {
            TestApp app = Tenant.signUp(server.url(), mailbox).createApp();
            app.manage()
                    .json(
                            "PUT",
                            "/providers/corp",
                            "issuer",
                            "https://idp.test",
                            "client_id",
                            "a",
                            "client_secret",
                            "b")
                    .expect(200);
            askForALongReply(reader, app);
            SocketServer.write(
                    sender,
                    "POST /apps/" + app.id() + "/v1/sign-in HTTP/1.1\r\nHost: localhost\r\n"
                            + "Content-Type: application/json\r\nContent-Length: 100\r\n\r\n{");
            // Reading a pipe that nobody writes to never ends, like a look-up whose name server is silent.
            Files.delete(hosts);
            assertThat(new ProcessBuilder("mkfifo", hosts.toString()).start().waitFor())
                    .isZero();

            Flood visit = Flood.of(1, i -> app.http().get("/social/corp"));
            await().atMost(Duration.ofSeconds(40))
                    .until(() -> !visit.answeredSoFar().isEmpty());
            await().until(() -> server.log().contains("the look-up of the host name took too long"));

            sender.setSoTimeout(40_000);
            assertThat(SocketServer.readLine(sender)).startsWith("HTTP/1.1 408");

            await().atMost(Duration.ofSeconds(40))
                    .until(() -> server.log().contains("GET /v1/apps/" + app.id() + "/users"));
            reader.setSoTimeout(40_000);
            assertThat(new String(reader.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                    .startsWith("HTTP/1.1 200")
                    .doesNotContain("next_cursor");
            assertThat(server.log()).doesNotContain("\"ERROR\"");
        }
    }

    /** More than the sockets' buffers hold. */
    private static void askForALongReply(Socket reader, TestApp app) throws IOException {
        Map<String, String> metadata = Map.of("text", "x".repeat(16_000));
        for (int i = 0; i < 200; i++) {
            app.createUser("password", null, "public_metadata", metadata, "private_metadata", metadata);
        }
        reader.setReceiveBufferSize(4096);
        reader.connect(
                new InetSocketAddress("127.0.0.1", URI.create(app.issuer()).getPort()));
        SocketServer.write(
                reader,
                "GET /v1/apps/" + app.id() + "/users?limit=200 HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer "
                        + app.tenant().owner().accessToken() + "\r\n\r\n");
    }
}
