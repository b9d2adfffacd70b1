package dev.latchkey.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;

/** Programs that some tests need. In CI a missing one fails the test; elsewhere the test is skipped, and says what to install. */
public final class Programs {
    private Programs() {}

    public static Path require(String install, String... names) {
        Optional<Path> found = Arrays.stream(names)
                .flatMap(name -> Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                        .map(folder -> Path.of(folder).resolve(name)))
                .filter(Files::exists)
                .findFirst();
        if (found.isEmpty()) {
            String missing = names[0] + " is missing. On Debian: apt-get install " + install;
            assertThat(System.getenv("CI")).as(missing).isNull();
            System.err.println("Skipped: " + missing);
            Assumptions.abort(missing);
        }
        return found.orElseThrow();
    }

    /** The output of a command that must succeed. */
    public static String run(String... command) {
        return RelyingParty.unchecked(() -> {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            process.getOutputStream().close();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.waitFor()).as(output).isZero();
            return output;
        });
    }
}
