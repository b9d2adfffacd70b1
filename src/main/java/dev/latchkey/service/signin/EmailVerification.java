package dev.latchkey.service.signin;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.signin.Applicant;
import dev.latchkey.model.signin.Attempt;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.FirstFactor;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Step;
import dev.latchkey.model.user.User;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.user.UserStore;
import jakarta.inject.Singleton;

/** Answers the step needs_email_verification with the mailed code. */
@Singleton
public class EmailVerification {
    private final Attempts attempts;
    private final Challenges challenges;
    private final VerifiedAddressRequirement requirement;
    private final Registration registration;
    private final UserStore store;
    private final SignInFlow flow;
    private final FirstFactors firstFactors;

    EmailVerification(
            Attempts attempts,
            Challenges challenges,
            VerifiedAddressRequirement requirement,
            Registration registration,
            UserStore store,
            SignInFlow flow,
            FirstFactors firstFactors) {
        this.attempts = attempts;
        this.challenges = challenges;
        this.requirement = requirement;
        this.registration = registration;
        this.store = store;
        this.flow = flow;
        this.firstFactors = firstFactors;
    }

    public Outcome verify(App app, Token flowToken, OneTimeCode code, Caller caller) {
        Attempt attempt = resume(app, flowToken, caller);
        Challenge challenge = challengeOf(app, attempt);
        challenges.checkCode(challenge, code, caller);
        User user = accept(app, challenge, caller);
        Progress before = requireNonNullElse(attempt.progress(), progressOf(user, challenge));
        return flow.advance(app, before.with(AuthMethod.EMAIL), caller);
    }

    /** The earlier code, link and flow token stop working. */
    public Outcome resend(App app, Token flowToken, Caller caller) {
        Attempt attempt = resume(app, flowToken, caller);
        Challenge challenge = challengeOf(app, attempt);
        return requirement.ask(app, challenge.subject(), attempt.progress(), challenge, caller);
    }

    /** Acts on a challenge that has been answered, by its code or by its link. */
    User accept(App app, Challenge challenge, Caller caller) {
        Applicant applicant = challenge.subject().applicant();
        if (applicant == null) {
            return store.acceptProof(app, challenge, caller);
        }
        // The state machine would refuse the sign-in, but only after the user had been made.
        firstFactors.requireOffered(app, applicant.firstFactor());
        return registration.register(app, challenge, applicant, caller);
    }

    /** Without an applicant, all that the challenge itself shows is the mailbox, and that some first factor came before it. */
    Progress progressOf(User user, Challenge challenge) {
        Applicant applicant = challenge.subject().applicant();
        if (applicant != null) {
            return registration.progressOf(user, applicant);
        }
        return Progress.of(
                user, user.passwordHash() == null ? FirstFactor.SOME_PROVIDER : FirstFactor.PASSWORD, AuthMethod.EMAIL);
    }

    private Attempt resume(App app, Token flowToken, Caller caller) {

        return attempts.resume(app, flowToken, Step.NEEDS_EMAIL_VERIFICATION, caller);
    }

    public Challenge challengeOf(App app, Attempt attempt) {
        return challenges.find(app, requireNonNull(attempt.challengeId())).orElseThrow(Attempts::over);
    }
}
