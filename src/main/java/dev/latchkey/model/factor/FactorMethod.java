package dev.latchkey.model.factor;

import dev.latchkey.model.app.SecondFactorPolicy;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.text.WireName;

/** The ways to pass the second factor. */
public enum FactorMethod implements WireName {
    TOTP(AuthMethod.TOTP),
    PASSKEY(AuthMethod.SECOND_PASSKEY),
    EMAIL(AuthMethod.SECOND_EMAIL),
    RECOVERY_CODE(AuthMethod.RECOVERY_CODE);

    private final AuthMethod proof;

    FactorMethod(AuthMethod proof) {
        this.proof = proof;
    }

    public AuthMethod proof() {
        return proof;
    }

    public boolean isEnabledBy(SecondFactorPolicy policy) {
        return switch (this) {
            case TOTP -> policy.totp();
            case PASSKEY -> policy.passkey();
            case EMAIL -> policy.email();
            case RECOVERY_CODE -> true;
        };
    }
}
