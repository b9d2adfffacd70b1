package dev.latchkey.process;

import static dev.latchkey.support.SystemServers.ask;
import static dev.latchkey.support.SystemServers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.support.Http;
import dev.latchkey.support.OpenSsl;
import dev.latchkey.support.Programs;
import dev.latchkey.support.Server;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.SystemServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** What the URLs of PostgreSQL and Redis ask for holds for a whole node. DatabaseUrlOptionsTest tries each option. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ServerUrlsIT {
    private Path folder;
    private SystemServers servers;
    private Path certificate;
    private String postgres;
    private int redis;
    private int databases;

    @BeforeAll
    void start(@TempDir Path temporary) throws IOException {
        folder = temporary;
        servers = new SystemServers();
        certificate = OpenSsl.certificate(folder, "server");
        postgres = servers.postgres(certificate);
        redis = servers.redis("requirepass p,w");
    }

    @AfterAll
    void stop() {
        servers.close();
    }

    private String newDatabase() {
        String name = "d" + databases++;
        sql(postgres, "CREATE DATABASE " + name);
        return postgres.replaceFirst("postgres$", name);
    }

    private Server node(String databaseUrl, String redisUrl) {
        return new Server(folder, SystemServers.settings(databaseUrl, redisUrl));
    }

    private Server node(String databaseUrl) {
        return node(databaseUrl, "redis://:p,w@127.0.0.1:" + redis);
    }

    private void expectCountsIn(int port, Server server) {
        ask(port, "FLUSHALL");
        Http.to(server.url())
                .post("/apps/platform/v1/sign-in", "identifier", ServerTest.newEmail(), "password", "wrong")
                .expect(401);
        assertThat(ask(port, "KEYS *WRONG_PASSWORDS*")).contains("latchkey");
    }

    /** A start that should have been refused would otherwise be waited for. */
    private static void expectRefusal(Server server, String cause) throws IOException {
        try (Server launched = server.launch()) {
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> !launched.handle().isAlive() || launched.log().contains("Latchkey is ready"));
            assertThat(launched.log()).contains(cause).hasLineCount(1);
        }
    }

    @Test
    void aCertificateThatTheSystemTrustsMustAlsoNameTheHost() throws IOException {
        Path trusted = folder.resolve("trusted.p12");
        Programs.run((System.getProperty("java.home") + "/bin/keytool -importcert -noprompt -storepass secret -file "
                        + certificate + " -keystore " + trusted)
                .split(" "));
        String trust = "-Djavax.net.ssl.trustStore=" + trusted + " -Djavax.net.ssl.trustStorePassword=secret";
        String url = newDatabase() + "?sslrootcert=system&channel_binding=require";
        expectRefusal(node(url.replace("localhost", "127.0.0.1")).javaOptions(trust), "No subject alternative names");
        try (Server server = node(url).javaOptions(trust).start()) {
            expectCountsIn(redis, server);
        }
    }

    @Test
    void aUrlThatAsksForTlsNeverGetsClearText() throws IOException {
        expectRefusal(node(servers.postgres(null) + "?ssl=true&channel_binding=require"), "SSL");
    }

    @Test
    void aSchemaOfItsOwnIsAllThatItNeeds() throws IOException {
        String database = newDatabase();
        sql(
                database,
                "CREATE USER guest PASSWORD 'guest'",
                "CREATE SCHEMA auth AUTHORIZATION guest",
                "CREATE TABLE users ()");
        String url = database.replace("latchkey:latchkey", "guest:guest");
        try (Server server =
                node(url + "?options=-csearch_path%3Dauth&keepalives=1").start()) {
            assertThat(server.run("examples/quickstart.sh").output()).contains("MACHINE_TOKEN=ey");
            assertThat(sql(database, "SELECT count(*) FROM auth.users")).isEqualTo("2");
            assertThat(server.log())
                    .contains("Warning: LATCHKEY_DATABASE_URL has keepalives, which has no effect here.");
        }
    }

    @Test
    void aTableThatIsInTheWayIsNamedInOneSentence() throws IOException {
        String database = newDatabase();
        sql(database, "CREATE TABLE sessions ()");
        expectRefusal(node(database + "?schema=public"), "already has the table sessions of another program");
    }

    @Test
    void aRedisUserWithoutChannelsCountsAndIsToldWhatItLacks() throws IOException {
        ask(redis, "ACL SETUSER counter on >secret ~latchkey:* +@all -@dangerous resetchannels");
        try (Server server =
                node(newDatabase(), "redis://counter:secret@127.0.0.1:" + redis).start()) {
            assertThat(server.run("examples/quickstart.sh").output()).contains("MACHINE_TOKEN=ey");
            expectCountsIn(redis, server);
            assertThat(server.log())
                    .containsOnlyOnce("Redis refuses pub/sub (NOPERM")
                    .doesNotContain("\"ERROR\"", "is away");

            ask(redis, "ACL SETUSER counter &latchkey:*");
            await().until(() -> ask(redis, "PUBSUB CHANNELS").contains("latchkey:cache"));
        }
    }

    @Test
    void valkeyUnderscoresAndAPasswordAloneWork() throws IOException {
        Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.1 localhost my_redis my_db\n");
        try (Server server = node(newDatabase().replace("localhost", "my_db"), "valkey://p,w@my_redis:" + redis)
                .javaOptions("-Djdk.net.hosts.file=" + hosts)
                .start()) {
            expectCountsIn(redis, server);
            assertThat(server.log()).doesNotContain("is away");
        }
    }

    @Test
    void eachAddressOfARedisWithTlsIsTriedUnderItsName() throws IOException {
        int secured = servers.redis(
                "port 0",
                "tls-port {port}",
                "tls-auth-clients no",
                "tls-cert-file " + certificate,
                "tls-key-file " + OpenSsl.keyOf(certificate));
        Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.2 localhost\n127.0.0.1 localhost\n");
        try (Server server = node(
                        newDatabase(), "rediss://localhost:" + secured + "?sslmode=require&sslrootcert=server.crt")
                .javaOptions("-Djdk.net.hosts.file=" + hosts + " -Dquarkus.vertx.resolver.hosts-path=" + hosts)
                .start()) {
            await().until(() ->
                    Http.to(server.url()).get("/health/ready").body().contains("\"redis\": \"up\""));
            assertThat(server.log()).contains("Redis is away (Connection refused");
        }
    }
}
