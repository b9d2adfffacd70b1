package dev.latchkey.model.factor;

import dev.latchkey.model.id.UserId;
import dev.latchkey.model.net.AppOrigin;
import dev.latchkey.model.text.WireName;
import org.jspecify.annotations.Nullable;

/**
 * One WebAuthn challenge, and what it was issued for.
 *
 * @param userId null for a sign-in in which the passkey says who it is
 * @param origin null for a caller that named none, whose answer may come from any of the App's origins
 */
public record Ceremony(
        String challenge,
        Kind kind,
        @Nullable UserId userId,
        @Nullable AppOrigin origin,
        String rpId) {
    public enum Kind implements WireName {
        REGISTER,
        SIGN_IN,
        SECOND_FACTOR
    }
}
