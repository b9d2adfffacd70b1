package dev.latchkey;

import dev.latchkey.support.Npm;
import org.junit.jupiter.api.Test;

/** The format check, the linter and the type checker for JavaScript and CSS. */
class ScriptChecksIT {
    @Test
    void scriptsAndStylesPassTheirChecks() throws Exception {
        Npm.run("npm", "run", "--silent", "check");
    }
}
