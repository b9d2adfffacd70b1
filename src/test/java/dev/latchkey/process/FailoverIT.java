package dev.latchkey.process;

import static dev.latchkey.support.SystemServers.ask;
import static dev.latchkey.support.SystemServers.portOf;
import static dev.latchkey.support.SystemServers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Http;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Ports;
import dev.latchkey.support.Server;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.SystemServers;
import dev.latchkey.support.TcpProxy;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** One node, which is never restarted, while its PostgreSQL and Redis fail in turn under a stream of writes. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class FailoverIT {
    private static final Duration HEALING = Duration.ofSeconds(10);
    private static final String REDIS =
            "requirepass p,w\nmasterauth p,w\nrepl-diskless-sync-delay 0\nenable-debug-command yes";

    private final Mailbox mailbox = new Mailbox();
    private final ScheduledExecutorService writer = Executors.newSingleThreadScheduledExecutor();
    private final List<String> accepted = new CopyOnWriteArrayList<>();
    private final List<Integer> statuses = new CopyOnWriteArrayList<>();
    private SystemServers servers;
    private String primary;
    private String standby;
    private int master;
    private int replica;
    private TcpProxy database;
    private TcpProxy cache;
    private Path hosts;
    private Server node;
    private TestApp app;

    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        servers = new SystemServers();
        primary = servers.postgres(null);
        standby = servers.standbyOf(primary);
        master = servers.redis(REDIS);
        replica = servers.redis(REDIS, "replicaof 127.0.0.1 " + master);
        database = new TcpProxy(portOf(primary));
        cache = new TcpProxy(master);
        hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.1 localhost db.test cache.test\n");
        node = new Server(
                        folder,
                        SystemServers.settings(
                                "postgres://latchkey:latchkey@db.test:" + database.port() + "/postgres",
                                "redis://:p,w@cache.test:" + cache.port()))
                .set("SMTP_URL", mailbox.url())
                .javaOptions("-Djdk.net.hosts.file=" + hosts + " -Dquarkus.vertx.resolver.hosts-path=" + hosts)
                .start();
        app = Tenant.signUp(node.url(), mailbox).createApp();
        writer.scheduleWithFixedDelay(this::write, 0, 100, TimeUnit.MILLISECONDS);
    }

    @AfterAll
    void stop() throws IOException {
        writer.shutdownNow();
        try (SystemServers all = servers;
                TcpProxy one = database;
                TcpProxy two = cache;
                Server running = node) {
            mailbox.close();
        }
    }

    private boolean write() {
        Answer user = app.manage().post("/users", "email", ServerTest.newEmail());
        statuses.add(user.status());
        return user.status() == 201 && accepted.add(user.text("id"));
    }

    private Answer readiness() {
        return Http.to(node.url()).get("/health/ready");
    }

    private boolean countsIn(int redis) {
        ask(redis, "FLUSHALL");
        app.trySignIn(ServerTest.newEmail(), "wrong").expect(401);
        return ask(redis, "KEYS *WRONG_PASSWORDS*").contains("latchkey");
    }

    private static void heals(String from, Callable<Boolean> works) {
        long start = System.nanoTime();
        await(from).atMost(HEALING).until(works);
        System.out.printf("Healed from %s in %d ms%n", from, (System.nanoTime() - start) / 1_000_000);
    }

    private void expectDatabaseDown(Duration time) {
        await().until(() -> readiness().status() == 503);
        await().during(time).until(() -> readiness().status() == 503 && !write());
    }

    private void expectWrites(String after) {
        heals(after, () -> write() && readiness().status() == 200);
        assertThat(ServerTest.atOnce(20, i -> write())).containsOnly(true);
    }

    private void expectRedisDown() {
        await().until(() -> readiness().expect(200).body().contains("\"redis\": \"down\""));
        assertThat(write()).isTrue();
    }

    private void expectRedisAt(int redis, String after) {
        heals(
                after,
                () -> countsIn(redis)
                        && ask(redis, "PUBSUB CHANNELS").contains("latchkey:cache")
                        && readiness().body().contains("\"redis\": \"up\""));
    }

    private void moveName(String name) throws IOException {
        Files.writeString(hosts, Files.readString(hosts).replace(" " + name, "") + "127.0.0.2 " + name + "\n");
    }

    @Test
    @Order(1)
    void redisIsDemotedAndItsNameMoves() throws IOException {
        expectRedisAt(master, "nothing");
        try (TcpProxy moved = new TcpProxy("127.0.0.2", cache.port(), replica)) {
            ask(replica, "REPLICAOF NO ONE");
            ask(master, "REPLICAOF 127.0.0.1 " + replica);
            expectRedisDown();
            moveName("cache.test");
            expectRedisAt(replica, "a demotion of Redis");
            assertThat(node.log()).contains("Redis is away (READONLY");
            ask(master, "REPLICAOF NO ONE");
        }
        Files.writeString(hosts, "127.0.0.1 localhost db.test cache.test\n");
        expectRedisAt(master, "a Redis that went for good");
    }

    @Test
    @Order(2)
    void redisHasLostItsMasterOrIsLoading() {
        ask(master, "CONFIG SET replica-serve-stale-data no");
        ask(master, "REPLICAOF 127.0.0.1 " + Ports.free());
        expectRedisDown();
        ask(master, "REPLICAOF NO ONE");
        expectRedisAt(master, "MASTERDOWN");

        ask(master, "DEBUG POPULATE 2000");
        ask(master, "CONFIG SET key-load-delay 3000 loading-process-events-interval-bytes 1024 rdbcompression no");
        var loading = CompletableFuture.runAsync(() -> ask(master, "DEBUG RELOAD"));
        expectRedisDown();
        loading.join();
        expectRedisAt(master, "LOADING");
        assertThat(node.log()).contains("Redis is away (MASTERDOWN", "Redis is away (LOADING");
    }

    @Test
    @Order(3)
    void redisOrOnlyItsSubscriptionFallsSilent() {
        cache.hang();
        expectRedisDown();
        cache.leadTo(master);
        expectRedisAt(master, "a Redis that hung");

        await().until(() -> cache.swallow(sent -> false) == 0);
        String deaf = ask(master, "CLIENT LIST TYPE pubsub").split(" ", 2)[0] + " ";
        assertThat(cache.swallow(sent -> sent.toUpperCase(Locale.ROOT).contains("SUBSCRIBE")))
                .isOne();
        heals(
                "a silent subscription",
                () -> ask(master, "CLIENT LIST TYPE pubsub")
                        .lines()
                        .anyMatch(client -> client.startsWith("id=") && !client.startsWith(deaf)));
    }

    @Test
    @Order(4)
    void theAddressLeadsToAStandbyForAWhile() {
        database.leadTo(portOf(standby)).cutConnections();
        expectDatabaseDown(Duration.ofSeconds(4));
        database.leadTo(portOf(primary));
        expectWrites("a standby");
        assertThat(node.log()).contains("away (the server is a standby or read-only)");
    }

    @Test
    @Order(5)
    void thePrimaryIsMadeReadOnlyInPlace() {
        sql(primary, "ALTER SYSTEM SET default_transaction_read_only = on", "SELECT pg_reload_conf()");
        expectDatabaseDown(Duration.ofSeconds(1));
        sql(primary, "ALTER SYSTEM RESET default_transaction_read_only", "SELECT pg_reload_conf()");
        expectWrites("a read-only primary");
    }

    @Test
    @Order(6)
    void theServerIsRestarted() {
        servers.stopPostgres(primary);
        expectDatabaseDown(Duration.ofSeconds(1));
        servers.startAgain(primary);
        expectWrites("a restart");
    }

    @Test
    @Order(7)
    void aProxyHangsAndNeverAnswersOnItsOldConnections() {
        database.hang();
        expectDatabaseDown(Duration.ofSeconds(1));
        database.leadTo(portOf(primary));
        expectWrites("a proxy that hung");
        await("the silent connections are closed").until(() -> database.swallow(sent -> false) == 0);
    }

    @Test
    @Order(8)
    void aGatewayLosesTheWorkingConnectionsButNotTheProbes() {
        assertThat(database.swallow(sent -> sent.split("transaction_read_only", -1).length < 3))
                .isEqualTo(database.connections() - 1);
        expectWrites("lost connections");
    }

    @Test
    @Order(9)
    void aStatementThatWaitsForALockIsNotTakenForLost() {
        int outages = node.log().split("PostgreSQL is away", -1).length;
        var lock = CompletableFuture.runAsync(() -> sql(primary, "BEGIN; LOCK users", "\\! sleep 8", "COMMIT"));
        await().until(() ->
                !sql(primary, "SELECT 1 FROM pg_locks WHERE NOT granted").isEmpty());
        assertThat(write()).isTrue();
        lock.join();
        assertThat(node.log().split("PostgreSQL is away", -1)).hasSize(outages);
    }

    @Test
    @Order(10)
    void anotherNodesMigrationAddsColumns() {
        String user = "/users/" + app.createUser().text("id");
        IntFunction<Integer> read =
                i -> app.manage().get(i % 2 == 0 ? user : "/users").status();
        IntFunction<Answer> change = i -> app.manage().patch(user, "username", "name" + i);
        assertThat(ServerTest.atOnce(20, read::apply)).containsOnly(200);
        sql(primary, "ALTER TABLE users ADD COLUMN one text");
        assertThat(ServerTest.atOnce(20, read::apply)).containsOnly(200);

        ServerTest.atOnce(20, i -> change.apply(i).expect(200));
        sql(primary, "ALTER TABLE users ADD COLUMN two text");
        Answer first = change.apply(0);
        assertThat(first.status() + " " + first.header("Retry-After")).isIn("200 null", "503 2");
        assertThat(ServerTest.atOnce(20, i -> change.apply(i).status())).containsOnly(200);
    }

    @Test
    @Order(11)
    void theSynchronousStandbyIsGone() {
        sql(primary, "ALTER SYSTEM SET synchronous_standby_names = 'gone'", "SELECT pg_reload_conf()");
        try {
            expectDatabaseDown(Duration.ofSeconds(3));
        } finally {
            sql(primary, "ALTER SYSTEM RESET synchronous_standby_names", "SELECT pg_reload_conf()");
        }
        expectWrites("a lost synchronous standby");
        assertThat(node.log()).containsOnlyOnce("commits wait for a standby");
    }

    @Test
    @Order(12)
    void theStandbyIsPromotedUnderTheNameAndNothingAcceptedWasLost() throws Exception {
        try (TcpProxy moved = new TcpProxy("127.0.0.2", database.port(), portOf(standby))) {
            await().until(() ->
                    sql(primary, "SELECT state FROM pg_stat_replication").equals("streaming"));
            servers.stopPostgres(primary);
            expectDatabaseDown(Duration.ofSeconds(1));
            sql(standby, "SELECT pg_promote()");
            moveName("db.test");
            expectWrites("a promotion");
            app.signUp();
            writer.shutdown();
            assertThat(writer.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
        }
        assertThat(sql(standby, "SELECT id FROM users").lines()).containsAll(accepted);
        assertThat(statuses).containsOnly(201, 503);
        assertThat(node.log()).doesNotContain("\"ERROR\"", "\tat ");
    }
}
