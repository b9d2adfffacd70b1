package dev.latchkey.model.signin;

import dev.latchkey.model.id.UserId;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.user.User;
import java.util.List;
import java.util.stream.Stream;

/** What a person has proven so far, and about which state of which user. */
public record Progress(UserId userId, int credentialsVersion, List<AuthMethod> methods) {

    public static Progress of(User user, AuthMethod... methods) {
        return new Progress(user.id(), user.credentialsVersion(), List.of(methods));
    }

    public Progress with(AuthMethod method) {
        return new Progress(
                userId,
                credentialsVersion,
                Stream.concat(methods.stream(), Stream.of(method)).distinct().toList());
    }

    /** False once the user's password or address has changed. */
    public boolean isAbout(User user) {
        return user.id().equals(userId) && user.credentialsVersion() == credentialsVersion;
    }

    public boolean hasSecondFactor() {
        return methods.stream().anyMatch(method -> method.isMultiFactor() && method != AuthMethod.PASSKEY);
    }

    /** Whether the mailbox is all that they have proven, so that it cannot also be their second factor. */
    public boolean restsOnEmail() {
        return methods.stream().allMatch(AuthMethod.EMAIL::equals);
    }

    /** The same proofs, after the person has themselves changed their password. */
    public Progress about(User changed) {
        return new Progress(userId, changed.credentialsVersion(), methods);
    }
}
