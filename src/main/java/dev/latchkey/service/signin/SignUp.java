package dev.latchkey.service.signin;

import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SignInMethods;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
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
import dev.latchkey.model.user.Username;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.user.Passwords;
import jakarta.inject.Singleton;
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
    private final Registration registration;
    private final SignInFlow flow;
    private final RateLimits limits;

    SignUp(
            SignUpPolicy policy,
            Passwords passwords,
            VerifiedAddressRequirement verification,
            Challenges challenges,
            UserRepository users,
            Registration registration,
            SignInFlow flow,
            RateLimits limits) {
        this.policy = policy;
        this.passwords = passwords;
        this.verification = verification;
        this.challenges = challenges;
        this.users = users;
        this.registration = registration;
        this.flow = flow;
        this.limits = limits;
    }

    /** Only someone invited may come without a password. */
    public record Form(
            Email email,
            @Nullable Password password,
            @Nullable Username username,
            Profile profile) {}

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
        return registration.register(app, invitation, admit(app, form, true, caller), caller);
    }

    public Outcome signInInvited(App app, Token link, Form form, Caller caller) {
        Progress progress = Progress.of(registerInvited(app, link, form, caller), AuthMethod.EMAIL);
        return flow.advance(app, form.password() == null ? progress : progress.with(AuthMethod.PASSWORD), caller);
    }

    private Applicant admit(App app, Form form, boolean invited, Caller caller) {
        limits.takeSignInCall(caller);
        policy.requireAdmission(app, form.email(), invited);
        Password password = form.password();
        if (password == null && !invited) {
            throw Refusal.invalid("password", "is required");
        }
        SignInMethods.require(password == null || app.settings().signInMethods().password());
        Username username = form.username();
        if (username != null
                && users.find(app.id(), new Identifier(username.value())).isPresent()) {
            throw Refusal.at(Problem.USERNAME_TAKEN, "username", "is taken");
        }
        return new Applicant(
                password == null ? null : passwords.accept(app, form.email(), password),
                null,
                username,
                form.profile());
    }
}
