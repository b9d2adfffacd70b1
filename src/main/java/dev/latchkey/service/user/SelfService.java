package dev.latchkey.service.user;

import dev.latchkey.model.app.SignInMethods;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.json.Patch;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.Username;
import dev.latchkey.service.quota.Suspensions;
import dev.latchkey.service.session.KeptSession;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What signed-in users do to their own profile, password and account. */
@Singleton
public class SelfService {
    /** Relying parties act on these, so a user's own word is not enough. */
    private static final List<String> SET_BY_TENANT = List.of("preferred_username", "phone_number_verified");

    private final UserStore store;
    private final UserRemoval removal;
    private final Passwords passwords;
    private final RecentSignIn recentSignIn;
    private final Clock clock;
    private final KeptSession kept;
    private final Suspensions suspensions;

    SelfService(
            UserStore store,
            UserRemoval removal,
            Passwords passwords,
            RecentSignIn recentSignIn,
            Clock clock,
            KeptSession kept,
            Suspensions suspensions) {
        this.suspensions = suspensions;
        this.store = store;
        this.removal = removal;
        this.passwords = passwords;
        this.recentSignIn = recentSignIn;
        this.clock = clock;
        this.kept = kept;
    }

    /** The part of {@link UserDetails} that is the user's own to choose. */
    public record Handle(@Nullable Username username) {}

    public User updateProfile(SignedIn holder, Patch<Handle> handle, Patch<Profile> profile, Caller caller) {
        SET_BY_TENANT.stream().filter(profile::sets).findFirst().ifPresent(field -> {
            throw Refusal.invalid(field, "can be set only through the management API");
        });
        return store.change(
                holder.app(),
                holder.user().id(),
                user -> {
                    Username username = handle.applyTo(new Handle(user.details().username()))
                            .username();
                    return user.with(
                            user.details().withUsername(username),
                            user.profile().changedBy(profile),
                            clock.instant());
                },
                caller);
    }

    public void changePassword(SignedIn holder, @Nullable Password current, Password password, Caller caller) {
        SignInMethods.require(holder.app().settings().signInMethods().password());
        if (current == null && holder.user().passwordHash() != null) {
            throw Refusal.invalid("current_password", "is required");
        }
        recentSignIn.require(holder, current, caller);
        PasswordHash hash = passwords.accept(holder.app(), holder.user().email(), password);
        store.change(
                holder.app(),
                holder.user().id(),
                user -> {
                    // A reset that landed during the hashing must win over whoever knew the old password.
                    if (user.credentialsVersion() != holder.user().credentialsVersion()) {
                        throw Refusal.of(Problem.CONFLICT);
                    }
                    kept.reclaim(holder);
                    return user.withOwnPassword(hash, clock.instant());
                },
                holder.session().id(),
                caller);
    }

    public void delete(SignedIn holder, @Nullable Password current, Caller caller) {
        // Or an owner could erase what they were suspended for, and sign up again with the same address.
        suspensions.refuseIfSuspendedOwner(holder.app().id(), holder.user().id());
        recentSignIn.require(holder, current, caller);
        removal.delete(holder.app(), holder.user().id(), caller);
    }
}
