package dev.latchkey.model.signin;

import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.Username;
import org.jspecify.annotations.Nullable;

/** What was entered at a sign-up, or came from a provider. It becomes a user only once the address is proven. */
public record Applicant(
        @Nullable PasswordHash passwordHash,
        @Nullable ExternalIdentity identity,
        @Nullable Username username,
        Profile profile) {
    public static final Applicant BY_EMAIL = new Applicant(null, null, null, Profile.EMPTY);

    public FirstFactor firstFactor() {
        return identity != null
                ? FirstFactor.of(identity)
                : passwordHash != null ? FirstFactor.PASSWORD : FirstFactor.EMAIL_CODE;
    }
}
