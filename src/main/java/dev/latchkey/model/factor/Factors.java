package dev.latchkey.model.factor;

import dev.latchkey.model.app.SecondFactorPolicy;
import dev.latchkey.model.secret.Sealed;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A user's second factors.
 *
 * @param emailOnHold set by a password reset, after which the mailbox alone would otherwise be both factors
 * @param byPasskey whether the user wants a second factor asked for on account of their passkeys
 * @param usesEmailCode whether they have ever signed in with a mailed code
 */
public record Factors(
        @Nullable Sealed totp,
        @Nullable Sealed pendingTotp,
        boolean byEmail,
        boolean emailOnHold,
        boolean byPasskey,
        boolean usesEmailCode,
        int recoveryCodesLeft,
        int passkeys) {

    /** Those that the user has switched on and the App allows. With any of them, every sign-in needs a second factor. */
    public List<FactorMethod> enrolled(SecondFactorPolicy policy) {
        return Arrays.stream(FactorMethod.values())
                .filter(method -> method.isEnabledBy(policy))
                .filter(method -> switch (method) {
                    case TOTP -> totp != null;
                    case PASSKEY -> byPasskey || (passkeys > 0 && policy.required());
                    case EMAIL -> byEmail;
                    case RECOVERY_CODE -> false;
                })
                .toList();
    }
}
