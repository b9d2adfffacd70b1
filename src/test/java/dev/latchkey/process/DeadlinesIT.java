package dev.latchkey.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.support.Flood;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Server;
import dev.latchkey.support.SocketServer;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a tenant or a visitor keeps the server waiting for is given up. */
class DeadlinesIT {
    @Test
    void aLookUpThatHangsAndABodyThatNeverEndsAreGivenUp(@TempDir Path folder) throws Exception {
        Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.1 localhost\n");
        try (Mailbox mailbox = new Mailbox();
                Server server = new Server(folder, "SMTP_URL", mailbox.url())
                        .javaOptions("-Djdk.net.hosts.file=" + hosts)
                        .start();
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
        }
    }
}
