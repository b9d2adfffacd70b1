package dev.latchkey.service.signin;

import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SignInMethods;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.signin.FirstFactor;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.provider.passwords.PasswordHasher;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.metrics.Metrics;
import dev.latchkey.service.transfer.FormerSystem;
import dev.latchkey.service.user.Passwords;
import jakarta.inject.Singleton;
import java.util.Optional;

@Singleton
public class PasswordSignIn {
    private final UserRepository users;
    private final Passwords passwords;
    private final PasswordHasher hasher;
    private final SignInFlow flow;
    private final EventLog events;
    private final RateLimits limits;
    private final Metrics metrics;
    private final FormerSystem formerSystem;
    private final FailurePace pace;
    private final Devices devices;

    PasswordSignIn(
            UserRepository users,
            Passwords passwords,
            PasswordHasher hasher,
            SignInFlow flow,
            EventLog events,
            RateLimits limits,
            Metrics metrics,
            FormerSystem formerSystem,
            FailurePace pace,
            Devices devices) {
        this.devices = devices;
        this.pace = pace;
        this.formerSystem = formerSystem;
        this.users = users;
        this.passwords = passwords;
        this.hasher = hasher;
        this.flow = flow;
        this.events = events;
        this.limits = limits;
        this.metrics = metrics;
    }

    public Outcome signIn(App app, Identifier identifier, Password password, Caller caller) {
        SignInMethods.require(app.settings().signInMethods().password());
        User user;
        try {
            limits.takeSignInCall(app.id(), caller);
            user = prove(app, identifier, password, caller, caller);
        } catch (Refusal refusal) {
            if (!Limit.SIGN_IN_CALLS_PER_ADDRESS.caused(refusal) && !Limit.WRONG_GUESSES_PER_ADDRESS.caused(refusal)) {
                throw refusal;
            }
            // Others at the address must not keep a user out of a browser in which they have signed in before.
            UserId regular = devices.regularOf(app, identifier, caller).orElseThrow(() -> refusal);
            user = prove(app, identifier, password, caller, caller.as(Actor.user(regular)));
        }
        return flow.advance(app, Progress.of(user, FirstFactor.PASSWORD), caller);
    }

    /** @param guesser the caller as the limits see them */
    private User prove(App app, Identifier identifier, Password password, Caller caller, Caller guesser) {
        Optional<User> found = users.find(app.id(), identifier);
        PasswordHash hash = found.map(User::passwordHash).orElse(null);
        boolean outdated = hash != null && hasher.isOutdated(hash);
        Optional<FormerSystem.Hook> hook =
                hash == null ? formerSystem.hookFor(app, identifier, found.orElse(null)) : Optional.empty();
        long startedAt = System.nanoTime();
        Optional<User> proven = hook.isPresent()
                ? formerSystem.signIn(app, hook.get(), identifier, password, caller)
                : passwords.isRight(app, identifier, password, hash, guesser) ? found : Optional.empty();
        if (outdated || hook.isPresent()) {
            pace.note(app, startedAt);
        }
        if (proven.isEmpty()) {
            pace.hold(app, startedAt);
            // Recorded for an unknown identifier too, so that both failures take the same time.
            EventData data = EventData.of(found.map(User::id).orElse(null)).because(Problem.INVALID_CREDENTIALS);
            events.record(app.id(), EventType.USER_SIGN_IN_FAILED, data, caller);
            metrics.signIn(AuthMethod.PASSWORD, false);
            throw Refusal.of(Problem.INVALID_CREDENTIALS);
        }
        User user = proven.get();
        if (hash != null && outdated) {
            users.rehash(app.id(), user.id(), hash, hasher.hash(Owner.of(app), password));
        }
        return user;
    }
}
