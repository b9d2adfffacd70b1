package dev.latchkey.model.signin;

import dev.latchkey.model.id.UserId;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.user.User;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a person has proven so far, and about which state of which user.
 *
 * @param toLink an identity that matched the user by its address alone, and is linked only if the sign-in completes
 * @param firstFactor null only in an attempt that was stored at schema V7
 */
public record Progress(
        UserId userId,
        int credentialsVersion,
        List<AuthMethod> methods,
        @Nullable ExternalIdentity toLink,
        @Nullable FirstFactor firstFactor) {
    public static Progress of(User user, FirstFactor first) {
        return of(user, first, first.method());
    }

    public static Progress of(User user, FirstFactor first, AuthMethod... proven) {
        return new Progress(user.id(), user.credentialsVersion(), List.of(proven), null, first);
    }

    public static Progress linking(User user, ExternalIdentity identity) {
        return new Progress(
                user.id(), user.credentialsVersion(), List.of(AuthMethod.SOCIAL), identity, FirstFactor.of(identity));
    }

    public Progress with(AuthMethod method) {
        return new Progress(
                userId,
                credentialsVersion,
                Stream.concat(methods.stream(), Stream.of(method)).distinct().toList(),
                toLink,
                firstFactor);
    }

    /** False once the user's password, address or factors have changed. */
    public boolean isAbout(User user) {
        return user.id().equals(userId) && user.credentialsVersion() == credentialsVersion;
    }

    public boolean hasSecondFactor() {
        return methods.stream().anyMatch(method -> method.isMultiFactor() && method != AuthMethod.PASSKEY);
    }

    /** Whether the mailbox is all that they have proven, here or at a provider, so that it cannot also be their second factor. */
    public boolean restsOnEmail() {
        return toLink != null || methods.stream().allMatch(AuthMethod.EMAIL::equals);
    }

    /** The same proofs, after the person has themselves changed their password. */
    public Progress about(User changed) {
        return new Progress(userId, changed.credentialsVersion(), methods, toLink, firstFactor);
    }
}
