package dev.latchkey.model.app;

import dev.latchkey.model.text.InvalidValue;

/**
 * The second factors that an App offers.
 *
 * @param required whether every user must have one
 * @param trustDeviceDays how long a device may skip the second factor, or 0 for not at all
 */
public record SecondFactorPolicy(boolean totp, boolean email, boolean passkey, boolean required, int trustDeviceDays) {
    public SecondFactorPolicy {
        InvalidValue.requireRange("trust_device_days", trustDeviceDays, 0, 365);
        if (required && !totp && !passkey) {
            throw new InvalidValue(
                    "required", "needs totp or passkey, because e-mail cannot follow a sign-in by e-mail");
        }
    }
}
