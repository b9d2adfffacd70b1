package dev.latchkey.service.transfer;

import dev.latchkey.model.user.ExternalId;
import dev.latchkey.model.user.Metadata;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserDetails;
import dev.latchkey.model.user.Username;
import org.jspecify.annotations.Nullable;

/** Tells whether a former system means a user who is here already, and fills their gaps from what it says. */
final class UserMerge {
    private UserMerge() {}

    /** Two files may number their users alike, and an address that was not proven may be a stranger's. */
    static boolean isSamePerson(User user, User given) {
        ExternalId id = user.details().externalId();
        return user.email().equals(given.email())
                && ((id != null && id.equals(given.details().externalId()))
                        || (user.details().emailVerified() && given.details().emailVerified()));
    }

    /** The same person, with what they lacked. */
    static User withProfile(User user, User given, @Nullable Username username) {
        return merged(user, given, username, given.details());
    }

    /** For a user whose roles or metadata were changed here, so that what they lack of those may have been taken away. */
    static User withProfileAlone(User user, User given) {
        return merged(user, given, null, user.details());
    }

    private static User merged(User user, User given, @Nullable Username username, UserDetails rights) {
        UserDetails has = user.details();
        UserDetails gets = given.details();
        UserDetails both = new UserDetails(
                has.email(),
                has.emailVerified() || gets.emailVerified(),
                has.username() == null ? username : has.username(),
                has.roles().isEmpty() ? rights.roles() : has.roles(),
                has.publicMetadata().equals(Metadata.EMPTY) ? rights.publicMetadata() : has.publicMetadata(),
                has.privateMetadata().equals(Metadata.EMPTY) ? rights.privateMetadata() : has.privateMetadata(),
                has.banned() || gets.banned(),
                has.expiresAt() == null ? gets.expiresAt() : has.expiresAt(),
                has.externalId());
        return new User(
                user.id(),
                user.appId(),
                both,
                user.profile().equals(Profile.EMPTY) ? given.profile() : user.profile(),
                user.duties(),
                user.passwordHash(),
                user.credentialsVersion(),
                given.createdAt(),
                user.updatedAt(),
                user.lastSignInAt() == null ? given.lastSignInAt() : user.lastSignInAt());
    }
}
