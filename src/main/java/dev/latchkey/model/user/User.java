package dev.latchkey.model.user;

import dev.latchkey.model.error.Problem;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.secret.PasswordHash;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A person who can sign in to one App.
 *
 * @param credentialsVersion rises when the password or the address changes, which voids what was proven before
 */
public record User(
        UserId id,
        AppId appId,
        UserDetails details,
        Profile profile,
        @Nullable PasswordHash passwordHash,
        int credentialsVersion,
        Instant createdAt,
        Instant updatedAt,
        @Nullable Instant lastSignInAt) {

    public static User create(
            AppId app, UserDetails details, Profile profile, @Nullable PasswordHash password, Instant now) {
        return new User(UserId.random(), app, details, profile, password, 0, now, now, null);
    }

    public Email email() {
        return details.email();
    }

    public User with(UserDetails newDetails, Profile newProfile, Instant now) {
        int version = newDetails.email().equals(email()) ? credentialsVersion : credentialsVersion + 1;
        return new User(id, appId, newDetails, newProfile, passwordHash, version, createdAt, now, lastSignInAt);
    }

    public User withPassword(@Nullable PasswordHash hash, Instant now) {
        return new User(id, appId, details, profile, hash, credentialsVersion + 1, createdAt, now, lastSignInAt);
    }

    public User signedInAt(Instant now) {
        return new User(id, appId, details, profile, passwordHash, credentialsVersion, createdAt, updatedAt, now);
    }

    /** Why this user may not hold a session now, if anything stands in the way. */
    public Optional<Problem> barredAt(Instant now) {
        if (details.banned()) {
            return Optional.of(Problem.USER_BANNED);
        }
        Instant expiry = details.expiresAt();
        return expiry != null && !now.isBefore(expiry) ? Optional.of(Problem.USER_EXPIRED) : Optional.empty();
    }
}
