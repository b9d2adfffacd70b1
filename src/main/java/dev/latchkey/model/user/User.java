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
 * @param credentialsVersion rises when the password, the address or a factor changes, which voids what was proven before
 */
public record User(
        UserId id,
        AppId appId,
        UserDetails details,
        Profile profile,
        Duties duties,
        @Nullable PasswordHash passwordHash,
        int credentialsVersion,
        Instant createdAt,
        Instant updatedAt,
        @Nullable Instant lastSignInAt) {

    public static User create(
            AppId app, UserDetails details, Profile profile, @Nullable PasswordHash password, Instant now) {
        return new User(UserId.random(), app, details, profile, Duties.NONE, password, 0, now, now, null);
    }

    public Email email() {
        return details.email();
    }

    public User with(UserDetails newDetails, Profile newProfile, Instant now) {
        int version = newDetails.email().equals(email()) ? credentialsVersion : credentialsVersion + 1;
        return new User(id, appId, newDetails, newProfile, duties, passwordHash, version, createdAt, now, lastSignInAt);
    }

    public User withPassword(@Nullable PasswordHash hash, Instant now) {
        return new User(
                id, appId, details, profile, duties, hash, credentialsVersion + 1, createdAt, now, lastSignInAt);
    }

    /** A password that the user chose, which is all that a demand for a new one asks. */
    public User withOwnPassword(@Nullable PasswordHash hash, Instant now) {
        return withPassword(hash, now).with(duties.without(Duties.RequiredAction.SET_PASSWORD));
    }

    public User with(Duties newDuties) {
        return new User(
                id,
                appId,
                details,
                profile,
                newDuties,
                passwordHash,
                credentialsVersion,
                createdAt,
                updatedAt,
                lastSignInAt);
    }

    /** Ends the sign-ins that are under way, which may rest on something that has just been removed. */
    public User withProofsVoided() {
        return new User(
                id,
                appId,
                details,
                profile,
                duties,
                passwordHash,
                credentialsVersion + 1,
                createdAt,
                updatedAt,
                lastSignInAt);
    }

    public User signedInAt(Instant now) {
        return new User(
                id, appId, details, profile, duties, passwordHash, credentialsVersion, createdAt, updatedAt, now);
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
