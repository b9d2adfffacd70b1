package dev.latchkey.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.support.Database;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.Issuer;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Pages;
import dev.latchkey.support.Ports;
import dev.latchkey.support.Server;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged server, as an operator runs it. */
class LauncherIT {
    @TempDir
    Path folder;

    @Test
    void theQuickstartRunsOnDefaultsAndSigtermStopsEverything() throws Exception {
        List<ProcessHandle> children;
        try (Server server = new Server(folder).start()) {
            Server.Finished quickstart = server.run("examples/quickstart.sh");
            assertThat(quickstart.exitCode()).as(quickstart.output()).isZero();
            Function<String, String> printed = name -> quickstart
                    .output()
                    .lines()
                    .filter(line -> line.startsWith(name + "="))
                    .findFirst()
                    .orElseThrow()
                    .substring(name.length() + 1);
            Issuer app = new Issuer(Http.to(printed.apply("ISSUER")), null);
            assertThat(Jwts.verify(app, printed.apply("USER_TOKEN")).getSubject())
                    .startsWith("usr_");
            assertThat(Jwts.verify(app, printed.apply("MACHINE_TOKEN")).getSubject())
                    .isEqualTo(printed.apply("CLIENT_ID"));

            assertThat(server.log())
                    .doesNotContain(
                            printed.apply("CLIENT_SECRET"), printed.apply("USER_TOKEN"), "cannot load", "WARN", "ERROR")
                    .contains("\"request_id\":\"req_");
            assertThat(server.log().lines())
                    .allSatisfy(
                            line -> assertThat(new ObjectMapper().readTree(line).has("message"))
                                    .isTrue());
            assertEmbeddedServersAreSafe(server);
            server.expectNoStart("already using the data folder");
            new Server(folder, "PORT", server.port(), "DATA_DIR", "other")
                    .expectNoStart("Port " + server.port() + " is already in use");
            children = server.handle().descendants().toList();
        }
        assertThat(children)
                .hasSizeGreaterThan(2)
                .allSatisfy(child -> assertThat(child.info().command()).isEmpty());
    }

    private static void assertEmbeddedServersAreSafe(Server server) throws IOException {
        DatabaseUrl url = DatabaseUrl.parse(server.embedded("DATABASE_URL"));
        assertThat(
                        new Database(url)
                                .column(
                                        "SELECT setting FROM pg_settings WHERE name IN ('fsync', 'listen_addresses', 'synchronous_commit') ORDER BY name"))
                .containsExactly("on", "127.0.0.1", "on");
        Database guessed = new Database(DatabaseUrl.parse("postgres://latchkey:guess@" + url.server() + "/postgres"));
        assertThatThrownBy(guessed::dump).hasMessageContaining("password authentication failed");
        try (Socket redis =
                new Socket("127.0.0.1", URI.create(server.embedded("REDIS_URL")).getPort())) {
            redis.getOutputStream().write("KEYS *\r\n".getBytes(UTF_8));
            assertThat(new String(redis.getInputStream().readNBytes(7), UTF_8)).isEqualTo("-NOAUTH");
        }
        assertThat(PosixFilePermissions.toString(
                        Files.getPosixFilePermissions(server.data().resolve("keks.env"))))
                .isEqualTo("rw-------");
    }

    @Test
    void badSettingsStopTheStart() throws IOException {
        String kek =
                new Server(folder).run("latchkey", "kek", "generate").output().strip();
        new Server(folder, "RATE_LIMIT_SCALE", "lots").expectNoStart("LATCHKEY_RATE_LIMIT_SCALE must be a number");
        Server external = new Server(
                folder,
                "DATABASE_URL",
                "postgres://u:p@127.0.0.1:" + Ports.free() + "/d",
                "REDIS_URL",
                "redis://127.0.0.1:" + Ports.free(),
                "KEK_ACCOUNTS",
                kek,
                "KEK_APPS",
                kek,
                "KEK_USERS",
                kek);
        external.expectNoStart("Cannot use PostgreSQL at 127.0.0.1");
        external.set("DATA_DIR", Files.createFile(folder.resolve("file")).resolve("data"))
                .expectNoStart("set LATCHKEY_SMTP_URL");
    }

    @Test
    void everyAcknowledgedWriteTokenAndWebhookSurvivesKill9() throws Exception {
        try (Mailbox mailbox = new Mailbox();
                Server server = new Server(folder, "SMTP_URL", mailbox.url(), "OUTBOUND_ALLOW", "127.0.0.1").start()) {
            TestApp app = Tenant.signUp(server.url(), mailbox).createApp();
            Device device = app.signUp();
            int receiverPort = Ports.free();
            app.manage()
                    .post(
                            "/webhooks",
                            "url",
                            "http://127.0.0.1:" + receiverPort + "/",
                            "events",
                            List.of("user.created"))
                    .expect(201);
            String jwks = app.http().get("/.well-known/jwks.json").body();
            Set<String> acknowledged = ConcurrentHashMap.newKeySet();

            // First the JVM alone, and then the JVM together with PostgreSQL and Redis.
            for (boolean withChildren : List.of(false, true)) {
                int target = acknowledged.size() + 20;
                CompletableFuture<?> writer = CompletableFuture.runAsync(() -> IntStream.range(0, 2000)
                        .forEach(i -> acknowledged.add(app.createUser().text("id"))));
                await().atMost(Duration.ofMinutes(1)).until(() -> acknowledged.size() >= target);
                List<ProcessHandle> children = server.handle().descendants().toList();
                if (withChildren) {
                    children.forEach(ProcessHandle::destroyForcibly);
                }
                server.kill();
                assertThatThrownBy(writer::join).isInstanceOf(CompletionException.class);

                server.start();
                assertThat(acknowledged)
                        .allSatisfy(id -> app.manage().get("/users/" + id).expect(200));
                assertThat(app.http().get("/.well-known/jwks.json").body()).isEqualTo(jwks);
                assertThat(Jwts.verify(app, device.accessToken()).getSubject()).isEqualTo(device.userId());
                device.expectSignedIn();
                device = device.refreshed();
            }
            try (StandIn receiver =
                    new StandIn("127.0.0.1", receiverPort).on("/", request -> StandIn.Reply.status(204))) {
                await().atMost(Duration.ofMinutes(2))
                        .untilAsserted(() -> assertThat(receiver.requests("/").stream()
                                        .map(StandIn.Request::body)
                                        .collect(joining()))
                                .contains(acknowledged));
            }
        }
    }

    @Test
    void aSecondNodeOnExternalServersWorksWithoutTheNativeLibraries(@TempDir Path other) throws Exception {
        try (Mailbox mailbox = new Mailbox();
                Server first = new Server(folder, "SMTP_URL", mailbox.url()).start();
                Server second = first.node(other)
                        .javaOptions(
                                "-Djna.nounpack=true -Djna.nosys=true -Dcom.amazon.corretto.crypto.provider.useExternalLib=true")
                        .start()) {
            TestApp app = Tenant.signUp(first.url(), mailbox).createApp();
            Issuer plainJava = new Issuer(Http.to(second.url() + "/apps/" + app.id()), mailbox);

            Device device = plainJava.signIn(app.signUp().email());
            assertThat(Jwts.verify(app, device.accessToken()).getSubject()).isEqualTo(device.userId());
            assertThat(app.refresh(device.refreshToken()).text("refresh_token"))
                    .isEqualTo(device.refreshed().refreshToken());
            assertThat(second.log()).containsOnlyOnce("ACCP cannot load").containsOnlyOnce("Native Argon2 cannot load");
            assertThat(second.data()).doesNotExist();

            app.manage().delete("").expect(204);
            await().until(() -> plainJava.http().get("/.well-known/jwks.json").status() == 404);
        }
    }

    @Test
    void aClosedPlatformLetsOnlyTheBootstrapAddressIn() throws Exception {
        try (Mailbox mailbox = new Mailbox();
                Server server = new Server(
                                folder,
                                "SMTP_URL",
                                mailbox.url(),
                                "PLATFORM_SIGN_UP",
                                "closed",
                                "BOOTSTRAP_EMAIL",
                                "Root@Example.com")
                        .start()) {
            Issuer platform = new Issuer(Http.to(server.url() + "/apps/platform"), mailbox);
            platform.startSignUp(ServerTest.newEmail(), ServerTest.PASSWORD).expectProblem(403, "sign_up_closed");

            Pages.follow(platform.http(), mailbox.next("root@example.com").link(), "password", ServerTest.PASSWORD)
                    .expect(303);
            Tenant root = new Tenant(server.url(), mailbox, platform.signIn("root@example.com"));
            TestApp app = root.createApp("sign_up", "invite_only");
            app.createUser("email", "IRIS@MAIL.EXAMPLE", "username", "IRIS", "locale", "IT_it");
            assertThat(app.signIn("iris").email()).isEqualTo("iris@mail.example");
            app.manage()
                    .post("/users", "email", "a@example.com", "password", "ILOVEYOU1")
                    .expectInvalid("password", "common");
            app.manage().post("/users").expectInvalid("email", "is required");
            assertThat(root.owner().me().get("/sessions").each("ip_address"))
                    .as("no proxy is trusted")
                    .containsOnly("127.0.0.1");
        }
    }
}
