package dev.latchkey.model.app;

import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;

/** The first factors that an App offers. Each social provider has a switch of its own. */
public record SignInMethods(boolean password, boolean emailCode, boolean passkey) {
    public static void require(boolean enabled) {
        if (!enabled) {
            throw Refusal.of(Problem.METHOD_DISABLED);
        }
    }
}
