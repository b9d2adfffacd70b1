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
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Step;
import dev.latchkey.model.user.User;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.user.UserStore;
import jakarta.inject.Singleton;
import java.util.function.UnaryOperator;

/** Answers the step needs_email_verification with the mailed code. */
@Singleton
public class EmailVerification {
    private final Attempts attempts;
    private final Challenges challenges;
    private final VerifiedAddressRequirement requirement;
    private final SignUp signUp;
    private final UserStore store;
    private final SignInFlow flow;
    private final RateLimits limits;

    EmailVerification(
            Attempts attempts,
            Challenges challenges,
            VerifiedAddressRequirement requirement,
            SignUp signUp,
            UserStore store,
            SignInFlow flow,
            RateLimits limits) {
        this.attempts = attempts;
        this.challenges = challenges;
        this.requirement = requirement;
        this.signUp = signUp;
        this.store = store;
        this.flow = flow;
        this.limits = limits;
    }

    public Outcome verify(App app, Token flowToken, OneTimeCode code, Caller caller) {
        Attempt attempt = resume(app, flowToken, caller);
        Challenge challenge = challengeOf(app, attempt);
        challenges.checkCode(challenge, code);
        User user = accept(app, challenge, caller);
        Progress before = requireNonNullElse(attempt.progress(), Progress.of(user, AuthMethod.PASSWORD));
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
        return applicant == null
                ? store.acceptProof(app, challenge, UnaryOperator.identity(), caller)
                : signUp.register(app, challenge, applicant, caller);
    }

    private Attempt resume(App app, Token flowToken, Caller caller) {
        limits.takeSignInCall(caller);
        return attempts.resume(app, flowToken, Step.NEEDS_EMAIL_VERIFICATION, caller);
    }

    public Challenge challengeOf(App app, Attempt attempt) {
        return challenges.find(app, requireNonNull(attempt.challengeId())).orElseThrow(Attempts::over);
    }
}
