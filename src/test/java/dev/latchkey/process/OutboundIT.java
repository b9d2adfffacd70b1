package dev.latchkey.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Person;
import dev.latchkey.support.Ports;
import dev.latchkey.support.Programs;
import dev.latchkey.support.Server;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.SocketServer;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TlsIdentity;
import dev.latchkey.support.Vendors;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ways out of the server. Its names come from a hosts file that neither the system nor the proxy knows. */
class OutboundIT {
    private final Mailbox mailbox = new Mailbox();
    private final StandIn plain = new StandIn().on("/", request -> StandIn.Reply.status(204));
    private TlsIdentity identity;
    private SocketServer secure;

    @TempDir
    Path folder;

    @BeforeEach
    void listen() {
        identity = TlsIdentity.create(folder, "endpoint");
        secure = new SocketServer(socket -> {
            Socket tls = identity.accept(socket);
            SocketServer.readLine(tls);
            SocketServer.write(tls, "HTTP/1.1 204 No Content\r\nConnection: close\r\n\r\n");
            SocketServer.hang(tls);
        });
    }

    @AfterEach
    void stop() throws IOException {
        mailbox.close();
        plain.close();
        secure.close();
    }

    private Server server(String hosts, Object... settings) throws IOException {
        return new Server(folder, "SMTP_URL", mailbox.url(), "OUTBOUND_ALLOW", "127.0.0.0/29")
                .set(settings)
                .javaOptions(identity.javaOptions() + " -Djdk.net.hosts.file="
                        + Files.writeString(folder.resolve("hosts"), hosts));
    }

    private static Answer firstTry(TestApp app, String url) {
        String path = "/webhooks/"
                + app.manage()
                        .post("/webhooks", "url", url, "events", List.of("user.created"))
                        .expect(201)
                        .text("id");
        app.createUser();
        Answer log = await().atMost(Duration.ofSeconds(30))
                .until(
                        () -> app.manage().get(path + "/deliveries"),
                        tried -> !"0".equals(tried.text("data.0.attempts")));
        app.manage().delete(path).expect(204);
        return log;
    }

    @Test
    void eachPermittedAddressOfAHostIsTried() throws IOException {
        String hosts = """
                127.0.0.9 hooks.test
                127.0.0.2 hooks.test
                127.0.0.3 localhost
                127.0.0.1 hooks.test localhost
                """;
        int port = Integer.parseInt(plain.url("").replaceFirst(".*:", ""));
        try (SocketServer forbidden = new SocketServer("127.0.0.9", port, SocketServer::hang);
                SocketServer silent = new SocketServer("127.0.0.3", secure.port(), SocketServer::hang);
                Server server = server(hosts).start()) {
            TestApp app = Tenant.signUp(server.url(), mailbox).createApp();

            assertThat(firstTry(app, "http://hooks.test:" + port + "/").text("data.0.status"))
                    .as("past an address that refuses")
                    .isEqualTo("delivered");
            assertThat(plain.requests("/"))
                    .map(request -> request.header("Host"))
                    .containsExactly("hooks.test:" + port);
            assertThat(forbidden.connections()).isZero();

            assertThat(firstTry(app, "https://localhost:" + secure.port() + "/").text("data.0.status"))
                    .as("past an address that hangs")
                    .isEqualTo("delivered");
            assertThat(silent.connections()).isEqualTo(1);
        }
    }

    @Test
    void aProxyIsAskedForTheAddressThatWasChecked() throws IOException {
        int port = Ports.free();
        Path log = folder.resolve("proxy.log");
        Path configuration = Files.writeString(folder.resolve("proxy.conf"), """
                Port %d
                Listen 127.0.0.1
                BasicAuth latchkey hush-hush
                ConnectPort %d
                LogLevel Connect
                """.formatted(port, secure.port()));
        Process proxy = new ProcessBuilder(
                        Programs.require("tinyproxy-bin", "tinyproxy").toString(), "-d", "-c", configuration.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        String hosts = "127.0.0.1 localhost hooks.test\n127.0.0.9 private.test\n";
        String setting = "http://latchkey:hush-hush@127.0.0.1:" + port + "?no_proxy=127.0.0.2";
        try (Vendors vendors = new Vendors();
                StandIn near = new StandIn("127.0.0.2", 0).on("/", request -> StandIn.Reply.status(204));
                Server server = server(hosts, "OUTBOUND_PROXY", setting)
                        .set("SOCIAL_GITHUB_BASE_URL", vendors.settings().get("LATCHKEY_SOCIAL_GITHUB_BASE_URL"))
                        .start()) {
            TestApp app = Tenant.signUp(server.url(), mailbox).createApp();

            assertThat(List.of(
                            "https://localhost:" + secure.port() + "/",
                            plain.url("/").replace("127.0.0.1", "hooks.test"),
                            near.url("/")))
                    .map(url -> firstTry(app, url).text("data.0.status"))
                    .containsOnly("delivered");
            assertThat(plain.requests("/").get(0).header("Proxy-Authorization")).isNull();
            assertThat(firstTry(app, "https://hooks.test:" + secure.port()).text("data.0.error"))
                    .contains("TLS failed", "hooks.test");
            assertThat(firstTry(app, "https://private.test:" + secure.port()).text("data.0.error"))
                    .contains("public address");
            assertThat(firstTry(app, plain.url("/").replace("http:", "https:")).text("data.0.error"))
                    .isEqualTo("the outbound proxy answered 403");

            vendors.connect(app, "github");
            String email =
                    vendors.seat(Person.with(ServerTest.newEmail(), true)).email();
            new Surfer().open(app.issuer() + "/social/github");
            assertThat(app.manage().get("/users").each("email")).contains(email);

            assertThat(Files.readString(log))
                    .contains("CONNECT 127.0.0.1:" + secure.port(), "POST " + plain.url("/"))
                    .contains("/login/oauth/access_token", "/user/emails")
                    .doesNotContain(".test", "127.0.0.9", "127.0.0.2");

            proxy.destroyForcibly().onExit().join();
            assertThat(firstTry(app, plain.url("/")).text("data.0.error"))
                    .isEqualTo("no connection through the outbound proxy");
            assertThat(server.log()).doesNotContain("hush-hush", "ERROR");
        } finally {
            proxy.destroyForcibly();
        }
    }
}
