package dev.latchkey.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.config.EnvFile;
import dev.latchkey.config.Kek;
import dev.latchkey.support.Database;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Server;
import dev.latchkey.support.SystemServers;
import dev.latchkey.support.Tenant;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The operator's commands, when what they are given is not as it should be. */
class MaintenanceFaultsIT {
    @TempDir
    Path folder;

    @Test
    void aRewrapMovesAllButADamagedKeyAndNamesItsOwner() throws Exception {
        try (Mailbox mailbox = new Mailbox();
                Server server = new Server(folder, "SMTP_URL", mailbox.url()).start()) {
            Tenant tenant = Tenant.signUp(server.url(), mailbox);
            tenant.createApp();
            String damaged = tenant.createApp().id();
            tenant.createApp();
            new Database(DatabaseUrl.parse(server.embedded("DATABASE_URL")))
                    .column(
                            "UPDATE data_keys SET wrapped_key = overlay(wrapped_key placing 'AAAAAAAA' from 20) WHERE app_id = ?",
                            damaged);
            server.close();
            assertThat(server.log()).as("a stop is no outage").doesNotContain("is away");
            server.set(
                    "KEK_APPS",
                    Kek.generate().base64(),
                    "KEK_OLD",
                    EnvFile.read(server.data().resolve("keks.env")).get("LATCHKEY_KEK_APPS"));

            Server.Finished first = server.run("latchkey", "kek", "rewrap");
            Server.Finished second = server.run("latchkey", "kek", "rewrap");

            assertThat(first.output())
                    .contains("All data keys are moved but 1,", " of " + damaged)
                    .doesNotContain("(1 of 1 data keys)", "is away");
            assertThat(first.exitCode()).isEqualTo(1);
            assertThat(second.output()).contains("(1 of 1 data keys)", " of " + damaged);
            assertThat(server.run("latchkey", "backup", "backup.tar.gz").output())
                    .contains("Wrote", "It lacks the KEKs that you have set");
        }
    }

    @Test
    void aCommandRefusesADatabaseOnWhichNoServerHasRun() throws Exception {
        try (SystemServers servers = new SystemServers()) {
            String empty = servers.postgres(null);
            Server server = new Server(folder, SystemServers.settings(empty, "redis://127.0.0.1:" + servers.redis()));

            Server.Finished rewrap = server.run("latchkey", "kek", "rewrap");

            assertThat(rewrap.output()).contains("No Latchkey has ever run on the database");
            assertThat(rewrap.exitCode()).isEqualTo(1);
            assertThat(SystemServers.sql(empty, "SELECT count(*) FROM pg_stat_user_tables"))
                    .isEqualTo("0");
        }
    }

    @Test
    void aBackupNamesAMissingFolder() throws Exception {
        Server.Finished backup = new Server(folder).run("latchkey", "backup", "nowhere/backup.tar.gz");

        assertThat(backup.output()).contains("There is no folder " + folder.resolve("nowhere"));
        assertThat(backup.exitCode()).isEqualTo(1);
    }

    @Test
    void aCommandWarnsOfAMistypedSetting() throws Exception {
        assertThat(new Server(folder, "DATA_DIRECTORY", "elsewhere")
                        .run("latchkey", "backup", "nowhere/backup.tar.gz")
                        .output())
                .contains("LATCHKEY_DATA_DIRECTORY is not a Latchkey setting");
    }
}
