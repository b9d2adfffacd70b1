package dev.latchkey.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.support.Http;
import dev.latchkey.support.OpenSsl;
import dev.latchkey.support.Ports;
import dev.latchkey.support.Programs;
import dev.latchkey.support.Server;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.SystemServers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The links to PostgreSQL, Redis and clients in their other forms. */
class LinksIT {
    @TempDir
    Path folder;

    private static void guess(Server server) {
        Http.to(server.url())
                .post("/apps/platform/v1/sign-in", "identifier", ServerTest.newEmail(), "password", "wrong")
                .expect(401);
    }

    private static void awaitCountsIn(int redis, Server server) {
        await().atMost(Duration.ofMinutes(1)).until(() -> {
            guess(server);
            return SystemServers.ask(redis, "KEYS *WRONG_PASSWORDS*").contains("latchkey")
                    && SystemServers.ask(redis, "PING").contains("PONG");
        });
    }

    @Test
    void everyLinkCanUseTlsAndClientsCanBeAskedForACertificate() throws Exception {
        Path certificate = OpenSsl.certificate(folder, "server");
        Path client = OpenSsl.certificate(folder, "client");
        try (SystemServers servers = new SystemServers()) {
            String postgres = servers.postgres(certificate) + "?sslmode=verify-full&sslrootcert=";
            int redis = servers.redis(
                    "port 0",
                    "tls-port {port}",
                    "tls-auth-clients no",
                    "tls-cert-file " + certificate,
                    "tls-key-file " + OpenSsl.keyOf(certificate));
            Server server = new Server(
                            folder,
                            SystemServers.settings(
                                    postgres + "client.crt", "rediss://localhost:" + redis + "?sslrootcert=server.crt"))
                    .set("TLS_CERT", certificate, "TLS_KEY", OpenSsl.keyOf(client), "TLS_CLIENT_CA", client);
            server.expectNoStart("LATCHKEY_TLS_KEY must name");
            server.set("TLS_KEY", OpenSsl.keyOf(certificate)).expectNoStart("Cannot use PostgreSQL");
            String url = "https://localhost:" + server.port();
            String curl = "curl -s --noproxy '*' --cacert " + certificate + " ";
            Function<String, String> get = path -> Programs.run(
                    "sh", "-c", curl + "--cert " + client + " --key " + OpenSsl.keyOf(client) + " " + url + path);

            try (Server running =
                    server.set("DATABASE_URL", postgres + "server.crt").start()) {
                assertThat(get.apply("/apps/platform/.well-known/openid-configuration"))
                        .contains("\"issuer\":\"" + url);
                assertThat(get.apply("/health/ready")).contains("\"redis\": \"up\"");
                assertThat(running.log()).doesNotContain("Redis is away");
                assertThat(Programs.run("sh", "-c", curl + url + "/health/live || echo refused"))
                        .isEqualTo("refused\n");
            }
            try (Server running = server.set("REDIS_URL", "rediss://127.0.0.1:" + redis + "?sslrootcert=server.crt")
                    .start()) {
                await("a certificate for another name is refused")
                        .until(() -> running.log().contains("Redis is away"));
            }
        }
    }

    @Test
    void redisCanFailOverBehindSentinelsOrBeACluster() throws Exception {
        String login = "requirepass p,w\nmasterauth p,w\nrepl-diskless-sync-delay 0";
        try (SystemServers servers = new SystemServers()) {
            int master = servers.redis(login);
            int replica = servers.redis(login, "replicaof 127.0.0.1 " + master);
            await().until(() -> SystemServers.ask(master, "INFO replication").contains("state=online"));
            int sentinel = servers.redis(
                    "requirepass p,w",
                    "sentinel monitor limits 127.0.0.1 " + master + " 1",
                    "sentinel auth-pass limits p,w",
                    "sentinel down-after-milliseconds limits 500");
            Server server = new Server(
                    folder,
                    SystemServers.settings(
                            servers.postgres(null),
                            "redis+sentinel://:p,w@127.0.0.1:" + Ports.free() + ",127.0.0.1:" + sentinel
                                    + "?master=limits"));
            try (Server running = server.start()) {
                awaitCountsIn(master, running);
                servers.killRedis(master);
                await().atMost(Duration.ofMinutes(1))
                        .until(() -> SystemServers.ask(replica, "FLUSHALL").contains("OK"));
                awaitCountsIn(replica, running);
                await().until(() ->
                        SystemServers.ask(replica, "PUBSUB CHANNELS").contains("latchkey:cache"));
            }

            int bus = Ports.free();
            int low = servers.redis(login, "cluster-enabled yes", "cluster-port " + bus);
            int high = servers.redis(login, "cluster-enabled yes", "cluster-port " + Ports.free());
            SystemServers.ask(low, "CLUSTER ADDSLOTSRANGE 0 8191");
            SystemServers.ask(high, "CLUSTER ADDSLOTSRANGE 8192 16383");
            SystemServers.ask(high, "CLUSTER MEET 127.0.0.1 " + low + " " + bus);
            try (Server running = server.set("REDIS_URL", "redis+cluster://:p,w@127.0.0.1:" + low)
                    .start()) {
                awaitCountsIn(low, running);
                awaitCountsIn(high, running);
                await().until(() -> (SystemServers.ask(low, "PUBSUB CHANNELS")
                                + SystemServers.ask(high, "PUBSUB CHANNELS"))
                        .contains("latchkey:cache"));
            }
        }
    }
}
