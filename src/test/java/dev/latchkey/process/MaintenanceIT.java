package dev.latchkey.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.config.EnvFile;
import dev.latchkey.config.Kek;
import dev.latchkey.support.AuthenticatorApp;
import dev.latchkey.support.Device;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.Server;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.SystemServers;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The steps of docs/operations.md. */
class MaintenanceIT {
    private final Mailbox mailbox = new Mailbox();

    @TempDir
    Path folder;

    private TestApp app;
    private Device device;
    private AuthenticatorApp phone;

    @AfterEach
    void stopMailbox() {
        mailbox.close();
    }

    private void populate(Server server) {
        Tenant tenant = Tenant.signUp(server.url(), mailbox);
        app = tenant.createApp();
        device = app.signUp();
        phone = AuthenticatorApp.enroll(device);
        AuthenticatorApp.enroll(tenant.owner());
    }

    private void expectTheSameUserSignsIn() throws Exception {
        Device again = app.device(
                app.secondFactor(app.trySignIn(device.email(), ServerTest.PASSWORD), "totp", "code", phone.code(0)));
        assertThat(Jwts.verify(app, again.accessToken()).getSubject()).isEqualTo(device.userId());
        device.refreshed().expectSignedIn();
    }

    @Test
    void theKeksAreReplacedWhileTheServerRuns() throws Exception {
        try (Server server = new Server(folder, "SMTP_URL", mailbox.url()).start()) {
            populate(server);
            String old = String.join(
                    ",", EnvFile.read(server.data().resolve("keks.env")).values());
            server.set(
                    "KEK_ACCOUNTS",
                    Kek.generate().base64(),
                    "KEK_APPS",
                    Kek.generate().base64(),
                    "KEK_USERS",
                    Kek.generate().base64(),
                    "KEK_OLD",
                    old);
            assertThat(server.run("latchkey", "kek", "rewrap"))
                    .satisfies(early -> assertThat(early.output()).contains("A running node does not have"))
                    .extracting(Server.Finished::exitCode)
                    .isEqualTo(1);
            server.close();
            server.set("KEK_OLD", "").expectNoStart("LATCHKEY_KEK_ACCOUNTS is not the key");

            server.set("KEK_OLD", old).start();
            assertThat(server.followDocs("Replacing a KEK")).contains("100% (4 of 4 data keys)");
            app.signUp();
            server.close();
            Files.delete(server.data().resolve("keks.env"));
            assertThat(server.set("KEK_OLD", "").followDocs("Replacing a KEK")).contains("Moved 0 data keys");

            server.start();
            expectTheSameUserSignsIn();
            assertThat(server.run("latchkey", "platform", "rotate-keys").output())
                    .contains("Replaced 8 keys");
            await().until(() -> app.manage().get("").status() == 401);
            server.close();
            server.set("KEK_USERS", "").expectNoStart("LATCHKEY_KEK_USERS is neither set");
        }
    }

    @Test
    void theEmbeddedDatabaseIsBackedUpUnderLoadAndRestoredElsewhere(@TempDir Path empty) throws Exception {
        Server server = new Server(folder, "SMTP_URL", mailbox.url());
        try (server) {
            populate(server.start());
            CompletableFuture<String> backup = CompletableFuture.supplyAsync(
                    () -> RelyingParty.unchecked(() -> server.followDocs("Backing up the embedded database")));
            for (int i = 0; i < 2000 && !backup.isDone(); i++) {
                app.createUser();
            }
            assertThat(backup.join()).contains("Wrote");
        }
        Files.move(folder.resolve("backup.tar.gz"), empty.resolve("backup.tar.gz"));
        try (Server restored = new Server(empty, "PORT", server.port())) {
            restored.followDocs("Restoring the embedded database");
            restored.start();
            expectTheSameUserSignsIn();
        }
    }

    @Test
    void anExternalDatabaseIsDumpedAndRestored() throws Exception {
        try (SystemServers servers = new SystemServers();
                Server server = new Server(
                                folder,
                                SystemServers.settings(servers.postgres(null), "redis://127.0.0.1:" + servers.redis()))
                        .set("SMTP_URL", mailbox.url())
                        .start()) {
            populate(server);
            server.followDocs("Backing up your own PostgreSQL");
            server.close();
            server.set("DATABASE_URL", servers.postgres(null)).followDocs("Restoring your own PostgreSQL");
            server.start();
            expectTheSameUserSignsIn();
            server.close();
            server.set("KEK_USERS", Kek.generate().base64()).expectNoStart("LATCHKEY_KEK_USERS is not the key");
        }
    }
}
