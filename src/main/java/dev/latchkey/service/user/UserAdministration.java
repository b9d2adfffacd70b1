package dev.latchkey.service.user;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.json.Patch;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.user.Duties;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserDetails;
import dev.latchkey.model.user.UserFilter;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.provider.database.UserSearch;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a tenant does to the users of an App. The App's sign-up rules do not bind the tenant, but its password policy does. */
@Singleton
public class UserAdministration {
    private final UserStore store;
    private final UserRepository users;
    private final UserSearch search;

    private final Passwords passwords;
    private final Clock clock;

    UserAdministration(UserStore store, UserRepository users, UserSearch search, Passwords passwords, Clock clock) {
        this.store = store;
        this.users = users;
        this.search = search;

        this.passwords = passwords;
        this.clock = clock;
    }

    public record NewPassword(@Nullable Password password) {}

    public User create(
            App app, UserDetails details, Profile profile, Duties duties, @Nullable Password password, Caller caller) {
        PasswordHash hash = password == null ? null : passwords.accept(app, details.email(), password);
        return store.create(
                User.create(app.id(), details, profile, hash, clock.instant()).with(duties), caller);
    }

    public Page<User> search(App app, UserFilter filter, PageRequest page) {

        return search.page(app.id(), filter, page);
    }

    public Optional<User> withAddress(App app, Email email) {
        return users.find(app.id(), Identifier.of(email));
    }

    public User update(
            App app,
            UserId id,
            Patch<UserDetails> details,
            Patch<Profile> profile,
            Patch<Duties> duties,
            Patch<NewPassword> passwordPatch,
            Caller caller) {
        Password password = passwordPatch.applyTo(new NewPassword(null)).password();
        PasswordHash hash = password == null
                ? null
                : passwords.accept(app, store.get(app, id).email(), password);
        User updated = store.change(
                app,
                id,
                user -> {
                    Instant now = clock.instant();
                    User changed = user.with(
                                    patched(user.details(), details),
                                    user.profile().changedBy(profile),
                                    now)
                            .with(duties.applyTo(user.duties()));
                    return passwordPatch.sets("password") ? changed.withPassword(hash, now) : changed;
                },
                caller);
        if (hash != null) {
            passwords.forgetGuesses(updated);
        }
        return updated;
    }

    public User setBanned(App app, UserId id, boolean banned, Caller caller) {
        return store.change(
                app, id, user -> user.with(user.details().withBan(banned), user.profile(), clock.instant()), caller);
    }

    /** Proof of the old address says nothing about a new one. */
    private static UserDetails patched(UserDetails before, Patch<UserDetails> patch) {
        UserDetails after = patch.applyTo(before);
        return after.email().equals(before.email()) || patch.sets("email_verified")
                ? after
                : after.withEmail(after.email(), false);
    }
}
