package dev.latchkey.cli;

import dev.latchkey.config.Environment;
import dev.latchkey.model.error.Refusal;
import io.quarkus.runtime.QuarkusApplication;

/** A command that works on the database with the server's own services, whether or not a server is running. */
abstract class MaintenanceCommand implements QuarkusApplication {
    static void launch(Environment environment, Class<? extends MaintenanceCommand> command) {
        Launcher.run(Foundation.join(CheckedSettings.toWorkBeside(environment)), command);
    }

    /** Returns the sentence that reports success. */
    abstract String work();

    @Override
    public int run(String... arguments) {
        try {
            System.out.println(work());
            return 0;
        } catch (Refusal refusal) {
            System.err.println(refusal.detail());
        } catch (IllegalStateException damaged) {
            System.err.println("The command stopped, because " + damaged.getMessage() + ".");
        }
        return 1;
    }
}
