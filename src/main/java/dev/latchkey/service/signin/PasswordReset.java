package dev.latchkey.service.signin;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SignInMethods;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.FirstFactor;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Proof;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.FactorRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.mail.Mailer;
import dev.latchkey.service.outbox.Outbox;
import dev.latchkey.service.user.Passwords;
import dev.latchkey.service.user.UserStore;
import jakarta.inject.Singleton;
import java.time.Clock;

/** A forgotten password: asking for a link, and setting a new password with it. */
@Singleton
public class PasswordReset {
    private final Challenges challenges;
    private final Passwords passwords;
    private final UserStore store;
    private final SignInFlow flow;
    private final Mailer mailer;
    private final Outbox outbox;
    private final EventLog events;
    private final RateLimits limits;
    private final Transactions transactions;
    private final Clock clock;
    private final FactorRepository factors;

    PasswordReset(
            Challenges challenges,
            Passwords passwords,
            UserStore store,
            SignInFlow flow,
            Mailer mailer,
            Outbox outbox,
            EventLog events,
            RateLimits limits,
            Transactions transactions,
            Clock clock,
            FactorRepository factors) {
        this.challenges = challenges;
        this.passwords = passwords;
        this.store = store;
        this.flow = flow;
        this.mailer = mailer;
        this.outbox = outbox;
        this.events = events;
        this.limits = limits;
        this.transactions = transactions;
        this.clock = clock;
        this.factors = factors;
    }

    /** Does the same for every address. {@link ResetRequests} finds out later whether it has an account. */
    public void request(App app, Email email, Caller caller) {
        SignInMethods.require(app.settings().signInMethods().password());
        limits.takeSignInCall(app.id(), caller);
        mailer.countRequest(app, email, Purpose.RESET_PASSWORD, caller);
        outbox.add(app.id(), MessageKind.RESET_REQUEST, new ResetRequests.Request(email, caller));
    }

    public Challenge behind(App app, Token link) {
        return challenges.behindLink(app, link, Purpose.RESET_PASSWORD);
    }

    public Proof resetOnPage(App app, Token link, Password password, Caller caller) {
        Challenge challenge = behind(app, link);
        User user = reset(app, challenge, password, caller);
        return flow.afterLink(app, challenge, user, progressOf(user), caller);
    }

    /** A password that the policy refuses leaves the link unspent. */
    private User reset(App app, Challenge challenge, Password password, Caller caller) {
        SignInMethods.require(app.settings().signInMethods().password());
        limits.takeSignInCall(app.id(), caller);
        PasswordHash hash = passwords.accept(app, challenge.email(), password);
        User user = transactions.get(() -> {
            User changed = store.claim(
                    app,
                    requireNonNull(challenge.subject().userId()),
                    proven -> {
                        challenges.spend(challenge);
                        return proven.withOwnPassword(hash, clock.instant());
                    },
                    caller);
            factors.set(changed, FactorRepository.Flag.EMAIL_ON_HOLD, true);
            events.record(
                    app.id(),
                    EventType.USER_PASSWORD_RESET,
                    EventData.of(changed.id()),
                    caller.as(Actor.user(changed.id())));
            return changed;
        });
        passwords.forgetGuesses(user);
        return user;
    }

    public Outcome resetAndSignIn(App app, Token link, Password password, Caller caller) {
        return flow.advance(app, progressOf(reset(app, behind(app, link), password, caller)), caller);
    }

    /** The link proves the mailbox and no more, so every later step still applies. */
    private static Progress progressOf(User user) {
        return Progress.of(user, FirstFactor.PASSWORD, AuthMethod.EMAIL);
    }
}
