package dev.latchkey.cli;

import dev.latchkey.config.Deployment;
import dev.latchkey.config.QuarkusProperties;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Runs Quarkus on a foundation, and takes both down in the right order. */
final class Launcher {
    private static final int STOP_SECONDS = 30;

    private Launcher() {}

    static void run(Foundation foundation, Class<? extends QuarkusApplication> application) {
        Deployment deployment = foundation.deployment();
        QuarkusProperties.of(deployment).forEach(System::setProperty);
        // Shutdown hooks run side by side, and the database must outlast the requests that Quarkus is still answering.
        CompletableFuture<Boolean> quarkusStopped = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            quarkusStopped
                    .completeOnTimeout(
                            false, STOP_SECONDS + deployment.settings().node().drainSeconds(), TimeUnit.SECONDS)
                    .join();
            foundation.close();
        }));
        Quarkus.run(application, (exitCode, failure) -> {
            // Quarkus may have failed before its logging was up.
            if (failure != null) {
                failure.printStackTrace(System.err);
            }
            quarkusStopped.complete(true);
            System.exit(exitCode);
        });
    }
}
