package dev.latchkey.support;

import java.nio.file.Path;

/** Runs tools from package.json, which it installs first if need be. */
public final class Npm {
    private Npm() {}

    public static String run(String... command) {
        Programs.require("npm", "npm");
        Path installed = Path.of("node_modules", ".package-lock.json");
        if (installed.toFile().lastModified()
                < Path.of("package-lock.json").toFile().lastModified()) {
            Programs.run("npm", "ci");
        }
        return Programs.run(command);
    }
}
