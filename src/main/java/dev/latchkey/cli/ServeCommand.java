package dev.latchkey.cli;

import dev.latchkey.config.Environment;
import dev.latchkey.config.Settings;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import jakarta.inject.Inject;
import org.jboss.logging.Logger;

/** Runs the server until it is told to stop. */
public final class ServeCommand implements QuarkusApplication {
    private static final Logger LOG = Logger.getLogger(ServeCommand.class);

    @Inject
    Settings settings;

    static void run(Environment environment) {
        Launcher.run(Foundation.lay(CheckedSettings.toServe(environment)), ServeCommand.class);
    }

    @Override
    public int run(String... arguments) {
        String ready = "Latchkey is ready at " + settings.publicUrl().value();
        if (LOG.isInfoEnabled()) {
            LOG.info(ready);
        } else {
            System.out.println(ready);
        }
        Quarkus.waitForExit();
        return 0;
    }
}
