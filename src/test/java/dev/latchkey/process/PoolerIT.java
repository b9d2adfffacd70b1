package dev.latchkey.process;

import static dev.latchkey.support.SystemServers.sql;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.config.Kek;
import dev.latchkey.support.Http;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Server;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.SystemServers;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Through PgBouncer, and on a plan with few connections. */
class PoolerIT {
    @TempDir
    Path folder;

    private SystemServers servers;
    private String postgres;
    private String redis;

    @BeforeEach
    void startServers() throws IOException {
        servers = new SystemServers();
        postgres = servers.postgres(null);
        redis = "redis://127.0.0.1:" + servers.redis();
    }

    @AfterEach
    void stopServers() {
        servers.close();
    }

    private static void expectAllToWorkAtOnce(TestApp app) {
        assertThat(ServerTest.atOnce(
                        20,
                        i -> app.signIn(app.createUser().text("email"))
                                .refreshed()
                                .me()
                                .get("")
                                .status()))
                .containsOnly(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"session", "transaction"})
    void theQuickstartPasses(String mode) throws IOException {
        String pooler = servers.pgBouncer(postgres, "pool_mode = " + mode, "server_round_robin = 1");
        try (Server server = new Server(folder, SystemServers.settings(pooler, redis)).start()) {
            Server.Finished quickstart = server.run("examples/quickstart.sh");
            assertThat(quickstart.exitCode()).as(quickstart.output()).isZero();
            assertThat(quickstart.output()).contains("MACHINE_TOKEN=ey");
            assertThat(server.log()).doesNotContain("\"ERROR\"", "is away");
        }
    }

    @Test
    void nodesShareFewSessionsInTheirOwnSchemaAndLeaveNothingInThem() throws IOException {
        String pooler = servers.pgBouncer(
                postgres, "pool_mode = transaction", "server_round_robin = 1", "default_pool_size = 6");
        Object[] shared = SystemServers.settings(pooler + "?schema=auth&options=-c%20lock_timeout%3D77s", redis);
        try (Mailbox mailbox = new Mailbox();
                Server one = new Server(folder, shared)
                        .set("SMTP_URL", mailbox.url(), "DATABASE_POOL_SIZE", 5)
                        .launch();
                Server two = new Server(folder, shared)
                        .set("SMTP_URL", mailbox.url(), "DATABASE_POOL_SIZE", 3)
                        .launch()) {
            two.awaitReady();
            TestApp app = Tenant.signUp(one.awaitReady().url(), mailbox).createApp();
            expectAllToWorkAtOnce(app);
            app.importText("email\nada@example.com\n");
            assertThat(sql(postgres, "SELECT count(*) FROM auth.users")).isEqualTo("22");
            assertThat(sql(postgres, "SELECT count(*) FROM pg_tables WHERE schemaname = 'public'"))
                    .isEqualTo("0");
            assertThat(ServerTest.atOnce(12, i -> sql(pooler, """
                    SELECT current_schema(), current_setting('lock_timeout'),
                        current_setting('idle_in_transaction_session_timeout'), count(*) FROM pg_prepared_statements"""))).containsOnly("public|0|0|0");
            assertThat(one.log() + two.log()).doesNotContain("\"ERROR\"", "is away");

            Server.Finished rewrap = new Server(folder, shared)
                    .set(
                            "KEK_OLD",
                            Http.map(shared).get("KEK_APPS"),
                            "KEK_APPS",
                            Kek.generate().base64())
                    .run("latchkey", "kek", "rewrap");
            assertThat(rewrap.output()).contains("A running node does not have this LATCHKEY_KEK_APPS");
        }
    }

    @Test
    void aPoolerThatLendsTooFewSessionsStopsTheStartInOneSentence() throws IOException {
        String pooler = servers.pgBouncer(postgres, "default_pool_size = 2");
        new Server(folder, SystemServers.settings(pooler, redis)).expectNoStart("Cannot use PostgreSQL at localhost");
    }

    @Test
    void aPlanWithFewConnectionsServesEveryRequest() throws IOException {
        sql(postgres, "CREATE USER plan PASSWORD 'plan' CONNECTION LIMIT 6", "CREATE DATABASE plan OWNER plan");
        String url = "postgres://plan:plan@localhost:" + SystemServers.portOf(postgres) + "/plan";
        try (Mailbox mailbox = new Mailbox();
                Server server = new Server(folder, SystemServers.settings(url, redis))
                        .set("SMTP_URL", mailbox.url(), "DATABASE_POOL_SIZE", 5)
                        .start()) {
            expectAllToWorkAtOnce(Tenant.signUp(server.url(), mailbox).createApp());
            assertThat(sql(postgres, "SELECT count(*) FROM pg_stat_activity WHERE usename = 'plan'"))
                    .isEqualTo("5");
        }
    }
}
