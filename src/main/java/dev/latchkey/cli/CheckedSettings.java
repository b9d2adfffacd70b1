package dev.latchkey.cli;

import dev.latchkey.config.Environment;
import dev.latchkey.config.NodeSettings;
import dev.latchkey.config.Settings;

/** Reads the settings for a command, and warns of names that are probably mistyped. */
final class CheckedSettings {
    private CheckedSettings() {}

    static Settings toServe(Environment environment) {
        Settings settings = Settings.from(environment);
        for (String name : environment.unknownNames()) {
            System.err.println("Warning: " + name + " is not a Latchkey setting and is ignored.");
        }
        environment.warnings().forEach(warning -> System.err.println("Warning: " + warning));
        return settings;
    }

    static Settings toWorkBeside(Environment environment) {
        toServe(environment);
        return Settings.from(environment, NodeSettings.IDLE);
    }
}
