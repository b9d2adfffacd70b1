package dev.latchkey.cli;

import dev.latchkey.config.Environment;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.provider.cache.Broadcasts;
import io.quarkus.runtime.QuarkusApplication;
import jakarta.inject.Inject;
import java.util.List;

/** A command that works on the database with the server's own services, whether or not a server is running. */
abstract class MaintenanceCommand implements QuarkusApplication {
    @Inject
    Broadcasts broadcasts;

    static void launch(Environment environment, Class<? extends MaintenanceCommand> command, String... arguments) {
        Launcher.run(Foundation.join(CheckedSettings.toWorkBeside(environment)), command, arguments);
    }

    /** Returns the text that reports success, if there is more to say. */
    abstract String work(List<String> arguments);

    @Override
    public int run(String... arguments) {
        try {
            String report = work(List.of(arguments));
            if (!broadcasts.flush()) {
                System.err.println(
                        "Redis did not take the notice, so running nodes may need 5 seconds to see the change.");
            }
            if (!report.isEmpty()) {
                System.out.println(report);
            }
            return 0;
        } catch (Refusal refusal) {
            System.err.println(refusal.detail());
        } catch (IllegalStateException damaged) {
            System.err.println("The command stopped, because " + damaged.getMessage() + ".");
        }
        return 1;
    }
}
