package dev.latchkey.model.signin;

import dev.latchkey.model.factor.RecoveryCode;
import dev.latchkey.model.secret.Secret;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An outcome, with what the step just passed hands out once.
 *
 * @param deviceToken lets this device skip the second factor
 */
public record Passed(Outcome outcome, @Nullable Secret deviceToken, List<RecoveryCode> recoveryCodes) {
    public static Passed of(Outcome outcome) {
        return new Passed(outcome, null, List.of());
    }
}
