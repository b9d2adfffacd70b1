package dev.latchkey.cli;

import dev.latchkey.config.Deployment;
import dev.latchkey.config.QuarkusProperties;
import dev.latchkey.config.StartFailure;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Runs Quarkus on a foundation, and takes both down in the right order. */
final class Launcher {
    private static final int STOP_SECONDS = 30;

    private Launcher() {}

    static void run(Foundation foundation, Class<? extends QuarkusApplication> application, String... arguments) {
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
        Quarkus.run(
                application,
                (exitCode, failure) -> {
                    if (failure != null) {
                        report(failure);
                    }
                    quarkusStopped.complete(true);
                    System.exit(exitCode);
                },
                arguments);
    }

    /** Quarkus's own report is switched off, and it may have failed before its logging was up. */
    private static void report(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof StartFailure) {
                System.err.println(cause.getMessage());
                return;
            }
            if (cause instanceof Refusal refusal && refusal.problem() == Problem.UNAVAILABLE) {
                System.err.println("PostgreSQL went away while Latchkey was starting.");
                return;
            }
        }
        failure.printStackTrace(System.err);
    }
}
