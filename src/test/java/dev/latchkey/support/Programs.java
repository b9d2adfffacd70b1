package dev.latchkey.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The outside programs of the full tier. A missing one fails the test, which says what to install. */
public final class Programs {
    private Programs() {}

    public static Path require(String install, String... names) {
        requireFullTier(names[0]);
        return Arrays.stream(names)
                .flatMap(name -> Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                        .map(folder -> Path.of(folder).resolve(name)))
                .filter(Files::exists)
                .findFirst()
                .orElseThrow(() -> new AssertionError(names[0] + " is missing. On Debian: apt-get install " + install));
    }

    /** Keeps the quick tier from passing only on machines that happen to have the program. */
    private static void requireFullTier(String program) {
        assertThat(System.getProperty("latchkey.tier"))
                .as("a test that runs %s needs @FullTier and -Pfull", program)
                .isEqualTo("full");
    }

    /** The output of a command that must succeed. */
    public static String run(String... command) {
        requireFullTier(command[0]);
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
