package dev.latchkey.process;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.model.Resources;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Server;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportIT {
    private static final int USERS = 40_000;

    @Test
    void anImportOutlivesItsServerAndTheCommandsMoveUsersOn(@TempDir Path folder) throws Exception {
        try (Mailbox mailbox = new Mailbox();
                Server server = new Server(folder, "SMTP_URL", mailbox.url(), "RATE_LIMIT_SCALE", 10_000).start()) {
            Tenant tenant = Tenant.signUp(server.url(), mailbox);
            TestApp app = tenant.createApp();
            String file = IntStream.range(0, USERS)
                    .mapToObj(i -> "user" + i + "@example.com")
                    .collect(joining("\n", "email\n", ""));
            String id = app.manage()
                    .send("POST", "/imports", "text/csv", file)
                    .expect(202)
                    .text("id");
            await().pollInterval(Duration.ofMillis(20))
                    .atMost(Duration.ofSeconds(60))
                    .until(() ->
                            !app.manage().get("/imports/" + id).text("imported").equals("0"));
            server.kill();
            server.start();
            assertThat(app.manage().get("/imports/" + id).text("status")).isEqualTo("running");

            TestApp from = newOwnersApp(server, mailbox, folder);
            assertThat(Stream.of("status", "imported", "skipped").map(app.awaitImport(id)::text))
                    .containsExactly("done", Integer.toString(USERS), "0");
            assertThat(server.run("latchkey", "export", "users.ndjson", "--app", from.id())
                            .output())
                    .contains("Wrote");
            assertThat(Files.readString(folder.resolve("users.ndjson")))
                    .contains("password_hash")
                    .hasLineCount(2);
            assertThat(server.run("latchkey", "export", "users.ndjson", "--app", from.id())
                            .output())
                    .contains("exists already");
            Server.Finished foreign = server.run("latchkey", "import", "users.ndjson", "--app", app.id());
            assertThat(foreign.output()).contains("404").hasLineCount(1);
            assertThat(foreign.exitCode()).isEqualTo(1);
        }
    }

    /** Another Account's App, filled by the command while the first import waits for its dead worker's lease. */
    private static TestApp newOwnersApp(Server server, Mailbox mailbox, Path folder) throws IOException {
        TestApp app = Tenant.signUp(server.url(), mailbox).createApp();
        Answer credential = app.tenant().createCredential(List.of("users:write", "users:export"), null);
        Files.writeString(folder.resolve("clerk.csv"), Resources.text("exports/clerk.csv"));
        Server.Finished imported = server.set(
                        "CLIENT_ID", credential.text("client_id"), "CLIENT_SECRET", credential.text("client_secret"))
                .run("latchkey", "import", "clerk.csv", "--app", app.id());
        assertThat(imported.output()).contains("100%", "clerk.csv (clerk) done: 2 imported");
        assertThat(imported.exitCode()).isZero();
        return app;
    }
}
