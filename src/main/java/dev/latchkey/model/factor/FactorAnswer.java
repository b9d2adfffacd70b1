package dev.latchkey.model.factor;

import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.secret.OneTimeCode;
import org.jspecify.annotations.Nullable;

/** What a person offers for a second factor. With neither a code nor a credential, it asks for the method to be prepared. */
public record FactorAnswer(
        FactorMethod method,
        @Nullable OneTimeCode code,
        @Nullable PasskeyResponse credential) {
    public boolean isEmpty() {
        return code == null && credential == null;
    }

    public OneTimeCode requireCode() {
        if (code == null) {
            throw Refusal.invalid("code", "is required");
        }
        return code;
    }

    public PasskeyResponse requireCredential() {
        if (credential == null) {
            throw Refusal.invalid("credential", "is required");
        }
        return credential;
    }
}
