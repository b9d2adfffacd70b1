package dev.latchkey.service.signin;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.signin.Applicant;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.FirstFactor;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.social.SocialProfile;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.User;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.limit.RateLimits;
import jakarta.inject.Singleton;

/** Signing up from an invitation's link, which has proven the address, so that no code is needed. */
@Singleton
public class InvitationSignUp {
    private final Challenges challenges;
    private final SignUp signUp;
    private final FirstFactors firstFactors;
    private final Registration registration;
    private final SignInFlow flow;
    private final RateLimits limits;

    InvitationSignUp(
            Challenges challenges,
            SignUp signUp,
            FirstFactors firstFactors,
            Registration registration,
            SignInFlow flow,
            RateLimits limits) {
        this.challenges = challenges;
        this.signUp = signUp;
        this.firstFactors = firstFactors;
        this.registration = registration;
        this.flow = flow;
        this.limits = limits;
    }

    public Challenge behind(App app, Token link) {
        return challenges.behindLink(app, link, Purpose.INVITATION, Purpose.ORGANIZATION_INVITATION);
    }

    /** A refusal leaves the link unspent. */
    public Outcome withForm(App app, Token link, SignUp.Form form, Caller caller) {
        limits.takeSignInCall(app.id(), caller);
        Challenge invitation = behind(app, link);
        if (!invitation.email().equals(form.email())) {
            throw Refusal.invalid("email", "must be the address that the invitation was sent to");
        }
        FirstFactor first = form.password() != null
                ? FirstFactor.PASSWORD
                : firstFactors
                        .ofInvitationLink(app)
                        .orElseThrow(() -> app.settings().signInMethods().password()
                                ? Refusal.invalid("password", "is required")
                                : Refusal.of(
                                        Problem.METHOD_DISABLED,
                                        "This App signs people in only through its providers."));
        User user = registration.register(app, invitation, signUp.applicantOf(app, form), caller);
        Progress progress = Progress.of(user, first, AuthMethod.EMAIL);
        return flow.advance(app, form.password() == null ? progress : progress.with(AuthMethod.PASSWORD), caller);
    }

    /** The link stands in for an address that the provider does not give or vouch for, but not for another one. */
    public Outcome withProvider(App app, Token link, SocialProfile person, Caller caller) {
        Challenge invitation = behind(app, link);
        Email email = person.identity().email();
        if (email != null
                && !email.equals(invitation.email())
                && !person.verifiedEmails().contains(invitation.email())) {
            throw Refusal.of(
                    Problem.INVITATION_REQUIRED,
                    Texts.of("error.invitation_email", invitation.email().value(), email.value()));
        }
        Applicant applicant = new Applicant(null, person.identity(), null, person.profile());
        User user = registration.register(app, invitation, applicant, caller);
        return flow.advance(app, registration.progressOf(user, applicant), caller);
    }
}
