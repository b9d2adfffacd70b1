package dev.latchkey.service.signin;

import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SignInMethods;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.signin.Applicant;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.Username;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.app.SignUpPolicy;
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
    private final UserRepository users;
    private final RateLimits limits;

    SignUp(
            SignUpPolicy policy,
            Passwords passwords,
            VerifiedAddressRequirement verification,
            UserRepository users,
            RateLimits limits) {
        this.policy = policy;
        this.passwords = passwords;
        this.verification = verification;
        this.users = users;
        this.limits = limits;
    }

    /** Only someone invited may come without a password. */
    public record Form(
            Email email,
            @Nullable Password password,
            @Nullable Username username,
            Profile profile) {}

    public Outcome start(App app, Form form, Caller caller) {
        if (form.password() == null) {
            throw Refusal.invalid("password", "is required");
        }
        limits.takeSignInCall(app.id(), caller);
        policy.requireAdmission(app, form.email());
        Applicant applicant = applicantOf(app, form);
        return verification.ask(app, Challenge.Subject.signUp(form.email(), applicant), null, null, caller);
    }

    Applicant applicantOf(App app, Form form) {
        Password password = form.password();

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
