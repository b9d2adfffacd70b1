package dev.latchkey.cli;

import dev.latchkey.config.Environment;
import dev.latchkey.config.QuarkusProperties;
import dev.latchkey.config.Settings;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import jakarta.inject.Inject;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Runs the server until it is told to stop. */
public final class ServeCommand implements QuarkusApplication {
    private static final Logger LOG = Logger.getLogger(ServeCommand.class);

    @Inject
    Settings settings;

    static void run(Environment environment) {
        Settings settings = Settings.from(environment);
        for (String name : environment.unknownNames()) {
            System.err.println("Warning: " + name + " is not a Latchkey setting and is ignored.");
        }
        Foundation foundation = Foundation.lay(settings);
        QuarkusProperties.of(foundation.deployment()).forEach(System::setProperty);

        // Shutdown hooks run side by side, and the database must outlast the requests that Quarkus is still answering.
        CompletableFuture<Boolean> quarkusStopped = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            quarkusStopped.completeOnTimeout(false, 30, TimeUnit.SECONDS).join();
            foundation.close();
        }));
        Quarkus.run(ServeCommand.class, (exitCode, failure) -> {
            // Quarkus may have failed before its logging was up.
            if (failure != null) {
                failure.printStackTrace(System.err);
            }
            quarkusStopped.complete(true);
            System.exit(exitCode);
        });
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
