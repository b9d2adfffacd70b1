package dev.latchkey.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;

/** Runs tools from package.json, which it installs first if need be. */
public final class Npm {
    private Npm() {}

    public static String run(String... command) {
        Programs.require("npm", "npm");
        Path installed = Path.of("node_modules", ".package-lock.json");
        if (installed.toFile().lastModified()
                < Path.of("package-lock.json").toFile().lastModified()) {
            execute("npm", "ci");
        }
        return execute(command);
    }

    private static String execute(String... command) {
        return RelyingParty.unchecked(() -> {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.waitFor()).as(output).isZero();
            return output;
        });
    }
}
