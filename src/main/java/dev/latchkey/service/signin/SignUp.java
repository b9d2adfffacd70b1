package dev.latchkey.service.signin;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.signin.Applicant;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserDetails;
import dev.latchkey.model.user.Username;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.user.Passwords;
import dev.latchkey.service.user.UserStore;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Signing up. What was entered waits with its own challenge and becomes a user only when that challenge is answered, so
 * a stranger's sign-up neither reserves an address nor leaves a password on it.
 */
@Singleton
public class SignUp {
    private final SignUpPolicy policy;
    private final Passwords passwords;
    private final VerifiedAddressRequirement verification;
    private final Challenges challenges;
    private final UserRepository users;
    private final UserStore store;
    private final SignInFlow flow;
    private final RateLimits limits;
    private final Transactions transactions;
    private final Clock clock;

    SignUp(
            SignUpPolicy policy,
            Passwords passwords,
            VerifiedAddressRequirement verification,
            Challenges challenges,
            UserRepository users,
            UserStore store,
            SignInFlow flow,
            RateLimits limits,
            Transactions transactions,
            Clock clock) {
        this.policy = policy;
        this.passwords = passwords;
        this.verification = verification;
        this.challenges = challenges;
        this.users = users;
        this.store = store;
        this.flow = flow;
        this.limits = limits;
        this.transactions = transactions;
        this.clock = clock;
    }

    public record Form(
            Email email, Password password, @Nullable Username username, Profile profile) {}

    public Outcome start(App app, Form form, Caller caller) {
        Applicant applicant = admit(app, form, false, caller);
        return verification.ask(app, Challenge.Subject.signUp(form.email(), applicant), null, null, caller);
    }

    public Challenge invitationBehind(App app, Token link) {
        return challenges.behindLink(app, link, Purpose.INVITATION);
    }

    /** The invitation's link has proven the address, so no code is needed. */
    public User registerInvited(App app, Token link, Form form, Caller caller) {
        Challenge invitation = invitationBehind(app, link);
        if (!invitation.email().equals(form.email())) {
            throw Refusal.invalid("email", "must be the address that the invitation was sent to");
        }
        return register(app, invitation, admit(app, form, true, caller), caller);
    }

    public Outcome signInInvited(App app, Token link, Form form, Caller caller) {
        return flow.advance(
                app,
                Progress.of(registerInvited(app, link, form, caller), AuthMethod.PASSWORD, AuthMethod.EMAIL),
                caller);
    }

    /** Spends the challenge and makes the user. */
    User register(App app, Challenge challenge, Applicant applicant, Caller caller) {
        Email email = challenge.email();
        policy.requireAdmission(app, email, challenge.purpose() == Purpose.INVITATION);
        return transactions.get(() -> {
            users.lockAddress(app.id(), email);
            Optional<User> existing = users.lock(app.id(), email);
            challenges.spend(challenge);
            if (existing.isPresent()) {
                return store.change(app, existing.get().id(), user -> claim(user, applicant), caller);
            }
            UserDetails details = UserDetails.of(email).withEmail(email, true).withUsername(applicant.username());
            User user = User.create(app.id(), details, applicant.profile(), applicant.passwordHash(), clock.instant());
            return store.create(user, caller.as(Actor.user(user.id())));
        });
    }

    private Applicant admit(App app, Form form, boolean invited, Caller caller) {
        limits.takeSignInCall(caller);
        policy.requireAdmission(app, form.email(), invited);
        Username username = form.username();
        if (username != null
                && users.find(app.id(), new Identifier(username.value())).isPresent()) {
            throw Refusal.at(Problem.USERNAME_TAKEN, "username", "is taken");
        }
        return new Applicant(passwords.accept(app, form.email(), form.password()), username, form.profile());
    }

    /** A user whom the tenant made goes to whoever first proves the address, and loses the password set before. */
    private User claim(User user, Applicant applicant) {
        if (user.details().emailVerified()) {
            throw Refusal.because(Problem.INVALID_TOKEN, "the address has a user");
        }
        Instant now = clock.instant();
        UserDetails details = user.details().withEmail(user.email(), true);
        return user.with(
                        applicant.username() == null ? details : details.withUsername(applicant.username()),
                        user.profile().equals(Profile.EMPTY) ? applicant.profile() : user.profile(),
                        now)
                .withPassword(applicant.passwordHash(), now);
    }
}
