package dev.latchkey.model.app;

import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;

/** The first factors that an App offers. Each social provider has a switch of its own. */
public record SignInMethods(boolean password, boolean emailCode, boolean passkey) {
    /** Whether a newcomer can sign up with just their address. A passkey can only be added to an account. */
    public boolean takeEmail() {
        return password || emailCode;
    }

    public static void require(boolean enabled) {
        if (!enabled) {
            throw Refusal.of(Problem.METHOD_DISABLED);
        }
    }
}
