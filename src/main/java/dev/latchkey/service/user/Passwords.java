package dev.latchkey.service.user;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.FieldError;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.Username;
import dev.latchkey.provider.database.SessionRepository;
import dev.latchkey.provider.passwords.CommonPasswords;
import dev.latchkey.provider.passwords.PasswordHasher;
import dev.latchkey.service.limit.Counter;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.limit.RateLimits;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rules for choosing a password and for guessing one. Both hash, so neither belongs in a transaction. */
@Singleton
public class Passwords {
    private final PasswordHasher hasher;
    private final CommonPasswords common;
    private final RateLimits limits;
    private final SessionRepository sessions;
    private final Clock clock;

    Passwords(
            PasswordHasher hasher, CommonPasswords common, RateLimits limits, SessionRepository sessions, Clock clock) {
        this.hasher = hasher;
        this.common = common;
        this.limits = limits;
        this.sessions = sessions;
        this.clock = clock;
    }

    /** Hashes a new password if the App's policy allows it. */
    public PasswordHash accept(App app, Email owner, Password password) {
        List<String> faults = app.settings().passwordPolicy().faultsOf(password);
        if (!faults.isEmpty()) {
            throw Refusal.invalid(faults.stream()
                    .map(fault -> new FieldError("password", fault))
                    .toList());
        }
        if (common.contains(password, List.of(owner.value(), owner.localPart(), TypedText.fold(app.name())))) {
            throw Refusal.invalid("password", "is too common or too easy to guess");
        }
        return hasher.hash(Owner.of(app), password);
    }

    /** Counts a wrong guess against the target, whether or not anyone has that identifier. */
    public boolean isRight(App app, Identifier target, Password password, @Nullable PasswordHash hash, Caller caller) {
        // A known user's hashes count for them, and not for their address.
        String user = caller.actor().id();
        if (user != null) {
            limits.take(Limit.SIGN_IN_CALLS_PER_ADDRESS, app.id(), () -> user);
        }
        try {
            return limits.guess(
                    app.id(),
                    caller,
                    Counter.of(Limit.WRONG_PASSWORDS, app.id(), target),
                    () -> hasher.matches(Owner.of(app), password, hash));
        } catch (Refusal refusal) {
            if (refusal.problem() == Problem.RATE_LIMITED
                    && isRightAtKnownAddress(app, target, password, hash, caller)) {
                return true;
            }
            throw refusal;
        }
    }

    /**
     * An attacker who uses up the guesses must not lock the owner out of the places where they are already signed in. A
     * failure takes the same time and gets the same 429 anywhere, so it does not show where that is.
     */
    private boolean isRightAtKnownAddress(
            App app, Identifier target, Password password, @Nullable PasswordHash hash, Caller caller) {
        IpAddress address = caller.address();
        if (address == null || !limits.hasRoom(Limit.WRONG_PASSWORDS_AT_KNOWN_ADDRESS, app.id(), target, address)) {
            return false;
        }
        boolean known = sessions.anyLiveFrom(app.id(), target, address, clock.instant());
        return limits.guess(
                app.id(),
                caller,
                Counter.of(Limit.WRONG_PASSWORDS_AT_KNOWN_ADDRESS, app.id(), target, address),
                () -> hasher.matches(Owner.of(app), password, known ? hash : null));
    }

    /** Guesses at a password that has been replaced say nothing about the new one. */
    public void forgetGuesses(User user) {
        limits.clear(Limit.WRONG_PASSWORDS, user.appId(), user.email());
        Username username = user.details().username();
        if (username != null) {
            limits.clear(Limit.WRONG_PASSWORDS, user.appId(), username);
        }
    }
}
