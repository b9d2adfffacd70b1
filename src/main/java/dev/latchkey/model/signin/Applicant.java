package dev.latchkey.model.signin;

import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.Username;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What was entered at a sign-up, or came from a provider. It becomes a user only once the address is proven. */
public record Applicant(
        @Nullable PasswordHash passwordHash,
        @Nullable ExternalIdentity identity,
        @Nullable Username username,
        Profile profile) {
    public static final Applicant BY_EMAIL = new Applicant(null, null, null, Profile.EMPTY);

    /** What they will have proven once the address is. */
    public AuthMethod[] methods() {
        Stream<AuthMethod> first = identity != null
                ? Stream.of(AuthMethod.SOCIAL)
                : passwordHash != null ? Stream.of(AuthMethod.PASSWORD) : Stream.empty();
        return Stream.concat(first, Stream.of(AuthMethod.EMAIL)).toArray(AuthMethod[]::new);
    }
}
