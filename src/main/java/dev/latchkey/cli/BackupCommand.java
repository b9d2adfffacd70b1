package dev.latchkey.cli;

import dev.latchkey.config.Environment;
import dev.latchkey.config.Settings;
import dev.latchkey.config.StartFailure;
import dev.latchkey.provider.embedded.Backup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;

/** Copies the embedded database while it runs. */
final class BackupCommand {
    private BackupCommand() {}

    static void run(Environment environment, String fileName) {
        Settings settings = CheckedSettings.toWorkBeside(environment);
        if (settings.databaseUrl() != null) {
            throw new StartFailure(
                    "This command copies the embedded database, so back up the one in LATCHKEY_DATABASE_URL with pg_dump.");
        }
        Path file = environment.path(fileName);
        if (Files.exists(file)) {
            throw new StartFailure(file + " exists already, and a backup overwrites nothing.");
        }
        if (!Files.isDirectory(file.resolve("..").normalize())) {
            throw new StartFailure("There is no folder " + file.getParent() + " to write the backup to.");
        }
        try (Foundation foundation = Foundation.join(settings)) {
            Backup.write(foundation.deployment().database(), settings.dataDir(), file);
        } catch (IOException | SQLException e) {
            throw new StartFailure("Cannot write the backup " + file, e);
        }
        System.out.println("Wrote " + file + ". It holds the generated KEKs too, so keep it as safe as the server."
                + (settings.keks().isEmpty()
                        ? ""
                        : " It lacks the KEKs that you have set, and a restore needs those."));
    }
}
