package dev.latchkey.service.signin;

import dev.latchkey.model.app.App;
import dev.latchkey.model.app.Terms;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Step;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.passwords.PasswordHasher;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.user.Passwords;
import dev.latchkey.service.user.UserStore;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.function.UnaryOperator;

/** Answers the steps of {@link DutyRequirements}. */
@Singleton
public class RequiredActions {
    private final Attempts attempts;
    private final Passwords passwords;
    private final PasswordHasher hasher;
    private final UserStore store;
    private final SignInFlow flow;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;

    RequiredActions(
            Attempts attempts,
            Passwords passwords,
            PasswordHasher hasher,
            UserStore store,
            SignInFlow flow,
            EventLog events,
            Transactions transactions,
            Clock clock) {
        this.attempts = attempts;
        this.passwords = passwords;
        this.hasher = hasher;
        this.store = store;
        this.flow = flow;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
    }

    public Outcome setPassword(App app, Token flowToken, Password password, Caller caller) {
        Attempts.Resumed resumed = attempts.withUser(attempts.resume(app, flowToken, Step.NEEDS_NEW_PASSWORD, caller));
        PasswordHash hash = passwords.accept(app, resumed.user().email(), password);
        if (hasher.matches(Owner.of(app), password, resumed.user().passwordHash())) {
            throw Refusal.invalid("password", "must differ from the present one");
        }
        return complete(app, resumed, user -> user.withOwnPassword(hash, clock.instant()), caller);
    }

    /** The version is the one that the person was shown, in case the tenant has changed the terms since. */
    public Outcome acceptTerms(App app, Token flowToken, Name version, Caller caller) {
        Attempts.Resumed resumed = attempts.withUser(attempts.resume(app, flowToken, Step.NEEDS_TERMS, caller));
        Terms terms = app.settings().terms();
        if (terms != null && !terms.version().equals(version)) {
            throw Refusal.invalid("version", "must be that of the present terms");
        }
        return complete(
                app,
                resumed,
                user -> {
                    events.record(
                            app.id(),
                            EventType.USER_TERMS_ACCEPTED,
                            EventData.of(user.id(), version),
                            caller.as(Actor.user(user.id())));
                    return user.with(user.duties().accepting(version));
                },
                caller);
    }

    public Outcome acknowledgeNotice(App app, Token flowToken, Caller caller) {
        return complete(
                app,
                attempts.withUser(attempts.resume(app, flowToken, Step.NEEDS_NOTICE, caller)),
                user -> {
                    events.record(
                            app.id(),
                            EventType.USER_NOTICE_READ,
                            EventData.of(user.id()),
                            caller.as(Actor.user(user.id())));
                    return user.with(user.duties().withoutNotice());
                },
                caller);
    }

    private Outcome complete(App app, Attempts.Resumed resumed, UnaryOperator<User> change, Caller caller) {
        User changed = transactions.get(() -> store.change(
                app,
                resumed.user().id(),
                user -> {
                    if (!resumed.progress().isAbout(user)) {
                        throw Attempts.over();
                    }
                    attempts.spend(resumed.attempt());
                    return change.apply(user);
                },
                caller.as(Actor.user(resumed.user().id()))));
        return flow.advance(app, resumed.progress().about(changed), caller);
    }
}
