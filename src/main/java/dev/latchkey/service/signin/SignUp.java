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
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.organization.MemberInvitations;
import dev.latchkey.service.user.Passwords;
import jakarta.inject.Singleton;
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
    private final Registration registration;
    private final SignInFlow flow;
    private final RateLimits limits;
    private final MemberInvitations memberInvitations;
    private final Transactions transactions;

    SignUp(
            SignUpPolicy policy,
            Passwords passwords,
            VerifiedAddressRequirement verification,
            Challenges challenges,
            UserRepository users,
            Registration registration,
            SignInFlow flow,
            RateLimits limits,
            MemberInvitations memberInvitations,
            Transactions transactions) {
        this.policy = policy;
        this.passwords = passwords;
        this.verification = verification;
        this.challenges = challenges;
        this.users = users;
        this.registration = registration;
        this.flow = flow;
        this.limits = limits;
        this.memberInvitations = memberInvitations;
        this.transactions = transactions;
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
        Applicant applicant = admit(app, form, false, caller);
        return verification.ask(app, Challenge.Subject.signUp(form.email(), applicant), null, null, caller);
    }

    public Challenge invitationBehind(App app, Token link) {
        return challenges.behindLink(app, link, Purpose.INVITATION, Purpose.ORGANIZATION_INVITATION);
    }

    /** The invitation's link has proven the address, so no code is needed. */
    public User registerInvited(App app, Token link, Form form, Caller caller) {
        Challenge invitation = invitationBehind(app, link);
        if (!invitation.email().equals(form.email())) {
            throw Refusal.invalid("email", "must be the address that the invitation was sent to");
        }
        Optional<MemberInvitations.Offer> offer = memberInvitations.behind(invitation);
        boolean invited = offer.map(found -> found.admitsTo(app)).orElse(true);
        Applicant applicant = admit(app, form, invited, caller);
        return transactions.get(() -> {
            User user = registration.register(app, invitation, applicant, invited, caller);
            offer.ifPresent(found -> memberInvitations.join(app, user, found, caller));
            return user;
        });
    }

    public Outcome signInInvited(App app, Token link, Form form, Caller caller) {
        Progress progress = Progress.of(registerInvited(app, link, form, caller), AuthMethod.EMAIL);
        return flow.advance(app, form.password() == null ? progress : progress.with(AuthMethod.PASSWORD), caller);
    }

    private Applicant admit(App app, Form form, boolean invited, Caller caller) {
        limits.takeSignInCall(caller);
        policy.requireAdmission(app, form.email(), invited);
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
