package dev.latchkey.process;

import static java.nio.charset.StandardCharsets.UTF_8;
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
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a tenant or a visitor keeps the server waiting for is given up. All run side by side, since each takes its time. */
class DeadlinesIT {
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    @Test
    void hangingLookUpsAndStalledClientsAreGivenUp(@TempDir Path folder) throws Exception {
        Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.1 localhost\n");
        try (Mailbox mailbox = new Mailbox();
                Server server = new Server(folder, "SMTP_URL", mailbox.url())
                        .javaOptions("-Djdk.net.hosts.file=" + hosts)
                        .start()) {
            TestApp app = appWithLargeUsers(Tenant.signUp(server.url(), mailbox));
            String path = "/v1/apps/" + app.id();
            try (Socket export = stall(app, "GET " + path + "/export", "\r\n");
                    Socket list = stall(app, "GET " + path + "/users?limit=200", "\r\n");
                    Socket upload = stall(app, "POST " + path + "/imports", "Content-Length: 100\r\n\r\nemail");
                    Socket body = stall(app, "POST " + path + "/users", "Content-Length: 100\r\n\r\n{")) {
                assertThat(new String(export.getInputStream().readNBytes(256 * 1024), UTF_8))
                        .startsWith("HTTP/1.1 200");

                // Reading a pipe that nobody writes to never ends, like a look-up whose name server is silent.
                Files.delete(hosts);
                assertThat(new ProcessBuilder("mkfifo", hosts.toString())
                                .start()
                                .waitFor())
                        .isZero();
                Flood visit = Flood.of(1, i -> app.http().get("/social/corp"));
                await().atMost(PATIENCE).until(() -> !visit.answeredSoFar().isEmpty());
                await().until(() -> server.log().contains("the look-up of the host name took too long"));

                assertThat(SocketServer.readLine(body)).startsWith("HTTP/1.1 408");
                assertThat(upload.getInputStream().readAllBytes()).isEmpty();

                await().atMost(PATIENCE).until(() -> server.log().contains("GET " + path + "/users"));
                assertThat(rest(list)).startsWith("HTTP/1.1 200").doesNotContain("next_cursor");
                await("enough of the export was read in its first period")
                        .during(Duration.ofSeconds(5))
                        .until(() -> !server.log().contains("GET " + path + "/export"));

                await().atMost(PATIENCE).until(() -> server.log().contains("GET " + path + "/export"));
                assertThat(rest(export)).isNotEmpty().doesNotEndWith("\r\n0\r\n\r\n");
            }
            assertThat(server.errors()).isEmpty();
        }
    }

    /** Together they are more than the sockets' buffers hold. */
    private static TestApp appWithLargeUsers(Tenant tenant) {
        TestApp app = tenant.createApp();
        app.manage()
                .json("PUT", "/providers/corp", "issuer", "https://idp.test", "client_id", "a", "client_secret", "b")
                .expect(200);
        Map<String, String> metadata = Map.of("text", "x".repeat(16_000));
        for (int i = 0; i < 200; i++) {
            app.createUser("password", null, "public_metadata", metadata, "private_metadata", metadata);
        }
        return app;
    }

    private static Socket stall(TestApp app, String request, String end) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(4096);
        socket.setSoTimeout((int) PATIENCE.toMillis());
        socket.connect(
                new InetSocketAddress("127.0.0.1", URI.create(app.issuer()).getPort()));
        SocketServer.write(
                socket,
                request + " HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nAuthorization: Bearer "
                        + app.tenant().owner().accessToken() + "\r\n" + end);
        return socket;
    }

    private static String rest(Socket socket) throws IOException {
        return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
}
