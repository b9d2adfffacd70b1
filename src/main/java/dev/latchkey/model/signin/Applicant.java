package dev.latchkey.model.signin;

import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.Username;
import org.jspecify.annotations.Nullable;

/** What was entered at a sign-up. It becomes a user only once the address is proven. */
public record Applicant(
        @Nullable PasswordHash passwordHash, @Nullable Username username, Profile profile) {}
