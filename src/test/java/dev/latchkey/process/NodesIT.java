package dev.latchkey.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.support.Answer;
import dev.latchkey.support.AuthenticatorApp;
import dev.latchkey.support.ClientKey;
import dev.latchkey.support.Database;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.Issuer;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Ports;
import dev.latchkey.support.Programs;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.Server;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.SystemServers;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Two API nodes and a worker on Debian's PostgreSQL and Redis. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class NodesIT {
    private static final String PUBLIC_URL = "http://localhost:10000";

    private final Mailbox mailbox = new Mailbox();
    private final int metricsPort = Ports.free();
    private SystemServers servers;
    private List<Server> nodes = List.of();
    private Database database;
    private int redis;
    private TestApp one;
    private Issuer two;

    @BeforeAll
    void startTogetherOnAnEmptyDatabase(@TempDir Path folder) throws IOException {
        servers = new SystemServers();
        redis = servers.redis();
        String postgres = servers.postgres(null);
        database = new Database(DatabaseUrl.parse(postgres));
        Object[] shared = SystemServers.settings(postgres, "redis://127.0.0.1:" + redis);
        nodes = Stream.of("api", "api,worker", "worker")
                .map(roles -> new Server(folder, shared)
                        .set("ROLES", roles, "PUBLIC_URL", PUBLIC_URL, "SMTP_URL", mailbox.url()))
                .toList();
        nodes.get(0).set("METRICS_PORT", metricsPort, "DRAIN_SECONDS", 2);
        for (Server node : nodes) {
            node.launch();
        }
        nodes.forEach(Server::awaitReady);
        one = Tenant.signUp(nodes.get(0).url(), mailbox).createApp();
        two = new Issuer(Http.to(nodes.get(1).url() + "/apps/" + one.id()), mailbox);
    }

    @AfterAll
    void stop() {
        nodes.forEach(Server::close);
        mailbox.close();
        Optional.ofNullable(servers).ifPresent(SystemServers::close);
    }

    @Test
    @Order(1)
    void everyStepMayLandOnAnyNode() {
        assertThat(database.count("signing_keys WHERE app_id = 'platform'")).isEqualTo(8);
        String email = ServerTest.newEmail();
        Device device = two.device(two.verify(
                one.startSignUp(email, ServerTest.PASSWORD), mailbox.next(email).code()));
        AuthenticatorApp phone = AuthenticatorApp.enroll(one.device(one.refresh(device.refreshToken())));
        one.manage()
                .patch("/clients/" + one.clientId(), "redirect_uris", List.of(RelyingParty.CALLBACK))
                .expect(200);

        AtomicInteger turn = new AtomicInteger();
        Surfer surfer = new Surfer()
                .through(url -> url.replace(
                        PUBLIC_URL, nodes.get(turn.incrementAndGet() % 2).url()));
        String code = surfer.open(PUBLIC_URL + "/apps/" + one.id() + "/oauth2/authorize?"
                        + Http.query(
                                "response_type",
                                "code",
                                "client_id",
                                one.clientId(),
                                "redirect_uri",
                                RelyingParty.CALLBACK,
                                "scope",
                                "openid"))
                .signIn(email)
                .press("Continue", "code", phone.code(0))
                .result()
                .get("code");

        assertThat(ServerTest.atOnce(
                        6,
                        i -> (i % 2 == 0 ? one : two)
                                .http()
                                .basic(one.clientId(), one.clientSecret())
                                .form(
                                        "/oauth2/token",
                                        "grant_type",
                                        "authorization_code",
                                        "code",
                                        code,
                                        "redirect_uri",
                                        RelyingParty.CALLBACK)
                                .status()))
                .containsOnlyOnce(200);
    }

    @Test
    @Order(2)
    void guessesAreCountedTogether() {
        String email = one.createUser().text("email");
        IntStream.range(0, 10)
                .forEach(i ->
                        (i % 2 == 0 ? one : two).trySignIn(email, "wrong guess").expect(401));
        one.trySignIn(email, "wrong guess").expect(429);
    }

    @Test
    @Order(2)
    void whatWasSpentOnOneNodeIsRefusedOnTheOther() {
        ClientKey key = new ClientKey();
        String issuer = PUBLIC_URL + "/apps/" + one.id();
        String grant = "urn:ietf:params:oauth:grant-type:device_code";
        String signer = one.manage()
                .post(
                        "/clients",
                        "token_endpoint_auth_method",
                        "private_key_jwt",
                        "jwks",
                        key.jwks(),
                        "grant_types",
                        List.of("client_credentials"))
                .text("client_id");
        Answer client = one.manage()
                .post(
                        "/clients",
                        "redirect_uris",
                        List.of(RelyingParty.CALLBACK),
                        "grant_types",
                        List.of("client_credentials", "authorization_code", grant));
        Function<Issuer, Http> at = node -> node.http()
                .basic(client.text("client_id"), client.text("client_secret"))
                .under("/oauth2");
        String assertion = key.assertion(signer, issuer);
        String proof = key.proof("POST", issuer + "/oauth2/token");
        String pushed = at.apply(one)
                .form("/par", "response_type", "code", "redirect_uri", RelyingParty.CALLBACK)
                .text("request_uri");
        Answer device = at.apply(one).form("/device");
        Device user = one.signUp();
        new Surfer()
                .through(PUBLIC_URL, nodes.get(1).url())
                .open(device.text("verification_uri_complete"))
                .signIn(user.email())
                .press("Continue")
                .press("Allow");
        List<Function<Issuer, Answer>> uses = List.of(
                node -> ClientKey.machineToken(node.http(), assertion),
                node -> at.apply(node).with("DPoP", proof).form("/token", "grant_type", "client_credentials"),
                node -> node.http()
                        .get("/oauth2/authorize?"
                                + Http.query("client_id", client.text("client_id"), "request_uri", pushed)),
                node -> at.apply(node).form("/token", "grant_type", grant, "device_code", device.text("device_code")));
        assertThat(uses).allSatisfy(use -> {
            assertThat(use.apply(one).status()).isLessThan(400);
            assertThat(use.apply(two).status()).isIn(400, 401);
        });
        Answer apiKey = user.me().post("/api-keys", "name", "CI");
        Supplier<String> active = () -> at.apply(two)
                .form("/introspect", "token", apiKey.text("secret"))
                .text("active");
        assertThat(active.get()).isEqualTo("true");
        user.me().delete("/api-keys/" + apiKey.text("id")).expect(204);
        assertThat(active.get()).isEqualTo("false");
    }

    @Test
    @Order(3)
    void dueKeysAreRotatedByOneWorker() {
        database.column("UPDATE signing_keys SET due_at = now() WHERE app_id = ?", one.id());
        // A worker looks when it starts, and then once a minute.
        nodes.subList(1, 3).forEach(Server::close);
        nodes.subList(1, 3).forEach(node -> RelyingParty.unchecked(node::launch));
        nodes.forEach(Server::awaitReady);
        await().until(() -> database.count("signing_keys WHERE due_at <= now()") == 0);

        assertThat(one.manage().get("/keys?state=passive").each("token_type"))
                .hasSize(8)
                .doesNotHaveDuplicates();
        Http worker = Http.to(nodes.get(2).url());
        worker.get("/health/ready").expect(200);
        worker.get("/apps/" + one.id() + "/.well-known/jwks.json").expectProblem(404, "not_found");
    }

    @Test
    @Order(4)
    void withoutRedisSignInMailLimitsRevocationAndNewKeysStillWork() {
        servers.killRedis(redis);
        Device device = one.signUp();
        Supplier<Integer> elsewhere = () ->
                two.api().bearer(device.accessToken()).under("/me").get("").status();
        assertThat(elsewhere.get()).isEqualTo(200);

        String kid = one.manage().post("/keys", "token_type", "access").text("kid");
        one.manage().post("/keys/" + kid + "/promote").expect(200);
        two.http()
                .bearer(device.refreshed().accessToken())
                .get("/oauth2/userinfo")
                .expect(200);

        one.api().post("/sign-out", "refresh_token", device.refreshToken()).expect(204);
        await().until(() ->
                two.http().bearer(device.accessToken()).get("/oauth2/userinfo").status() == 401);
        assertThat(IntStream.range(0, 11)
                        .map(i -> one.trySignIn(device.email(), "wrong guess").status()))
                .containsOnlyOnce(429);
    }

    @Test
    @Order(5)
    void aDatabaseThatHangsGets503AndARefreshWhoseReplyWasLostStillWorks() {
        one.manage().patch("", "refresh_reuse_seconds", 2).expect(200);
        Device device = one.signUp();
        ProcessHandle postmaster = ProcessHandle.of(
                        Long.parseLong(database.column("SELECT split_part(pg_read_file('postmaster.pid'), E'\\n', 1)")
                                .get(0)))
                .orElseThrow();
        String processes = Stream.concat(Stream.of(postmaster), postmaster.children())
                .map(process -> Long.toString(process.pid()))
                .collect(joining(" "));
        Http health = Http.to(nodes.get(0).url() + "/health");
        device.refreshed();
        Programs.run("sh", "-c", "kill -STOP " + processes + " || true");
        try {
            assertThat(one.trySignIn(device.email(), ServerTest.PASSWORD)
                            .expectProblem(503, "unavailable")
                            .header("Retry-After"))
                    .isNotNull();
            health.get("/ready").expect(503);
            health.get("/live").expect(200);
        } finally {
            Programs.run("sh", "-c", "kill -CONT " + processes + " || true");
        }
        await().until(() -> health.get("/ready").status() == 200);
        device.refreshed().expectSignedIn();
    }

    @Test
    @Order(6)
    void metricsHaveTheirOwnPortAndNameNoTenant() {
        Supplier<String> metrics = () -> Http.to("http://127.0.0.1:" + metricsPort)
                .get("/metrics")
                .expect(200)
                .body();
        String grants = "latchkey_grants_total{grant_type=\"client_credentials\",result=\"success\"} ";
        one.machineToken().expect(200);
        double before = Double.parseDouble(StringUtils.substringBetween(metrics.get(), grants, "\n"));
        one.machineToken().expect(200);
        assertThat(metrics.get())
                .contains(
                        "latchkey_sign_ins_total{method=\"password\",result=\"failure\"}",
                        grants + (before + 1),
                        "latchkey_request_seconds_bucket{area=\"token\"",
                        "latchkey_limit_hits_total{limit=\"wrong_passwords\"}",
                        "latchkey_outbox_depth{kind=\"mail\"}",
                        "latchkey_outbox_age_seconds{kind=\"mail\"}",
                        "latchkey_key_age_seconds ",
                        "latchkey_storage_up{server=\"redis\"} 0")
                .doesNotContain("app_", "acc_", "usr_");
        Http.to(nodes.get(0).url()).get("/metrics").expect(404);
    }

    @Test
    @Order(7)
    void sigtermTurnsReadinessOffAndFinishesWhatHasBegun() throws Exception {
        Server node = nodes.get(0);
        byte[] body = ("{\"identifier\":\"" + one.createUser().text("email") + "\",\"password\":\""
                        + ServerTest.PASSWORD + "\"}")
                .getBytes(UTF_8);
        try (Socket slow = new Socket("127.0.0.1", node.port())) {
            slow.getOutputStream()
                    .write(("POST /apps/" + one.id()
                                    + "/v1/sign-in HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: "
                                    + body.length + "\r\n\r\n")
                            .getBytes(UTF_8));
            node.handle().destroy();
            await().until(() -> Http.to(node.url()).get("/health/ready").status() == 503);
            await().until(() -> "close".equals(one.machineToken().expect(200).header("Connection")));

            slow.getOutputStream().write(body);
            assertThat(new String(slow.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 200")
                    .contains("\"complete\"");
        }
        node.handle().onExit().get(1, TimeUnit.MINUTES);
        assertThat(nodes).allSatisfy(each -> assertThat(each.errors()).isEmpty());
    }
}
