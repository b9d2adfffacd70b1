package dev.latchkey.cleanup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.support.Database;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Server;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CleanupIT {
    private static final int USERS = 30_000;

    @Test
    void aDeletionHoldsOnEveryNodeAndGoesOnAfterItsWorkerIsKilled(@TempDir Path folder, @TempDir Path otherFolder)
            throws IOException {
        try (Mailbox mailbox = new Mailbox();
                Server api = new Server(folder, "ROLES", "api", "SMTP_URL", mailbox.url()).start();
                Server worker = api.node(otherFolder).set("ROLES", "api,worker").start()) {
            Database database = new Database(DatabaseUrl.parse(api.embedded("DATABASE_URL")));
            Rows rows = new Rows(database);
            TestApp app = Tenant.signUp(api.url(), mailbox).createApp();
            Device user = app.signUp();
            rows.copyUser(user.userId(), USERS);
            Http elsewhere = Http.to(worker.url() + "/apps/" + app.id()).bearer(user.accessToken());
            elsewhere.get("/v1/me").expect(200);

            app.manage().delete("").expect(204);

            await().pollInterval(Duration.ofMillis(20))
                    .until(() -> elsewhere.get("/v1/me").status() == 404);
            await().pollInterval(Duration.ofMillis(20))
                    .until(() -> database.count("users WHERE app_id = ?", app.id()) < USERS - 1000);
            worker.kill();
            assertThat(database.count("users WHERE app_id = ?", app.id())).isPositive();
            assertThat(worker.errors()).isEmpty();

            worker.start();
            rows.awaitCount(0, "apps WHERE id = ?", app.id());
            assertThat(database.count("cleanups")).isZero();
            assertThat(api.errors()).isEmpty();
            assertThat(worker.errors()).isEmpty();
        }
    }
}
