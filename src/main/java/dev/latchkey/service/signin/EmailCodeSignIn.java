package dev.latchkey.service.signin;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SignInMethods;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.signin.Applicant;
import dev.latchkey.model.signin.Attempt;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.FirstFactor;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.signin.Step;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.FactorRepository;
import dev.latchkey.service.app.SignUpPolicy;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.mail.Mailer;
import dev.latchkey.service.metrics.Metrics;
import dev.latchkey.service.user.UserStore;
import jakarta.inject.Singleton;
import java.util.function.UnaryOperator;

/** Signing in, or up, with a code or a link that is mailed. */
@Singleton
public class EmailCodeSignIn {
    private final Challenges challenges;
    private final Attempts attempts;
    private final Registration registration;
    private final SignUpPolicy policy;

    private final FactorRepository factors;
    private final UserStore store;
    private final SignInFlow flow;
    private final Mailer mailer;
    private final RateLimits limits;
    private final Metrics metrics;

    EmailCodeSignIn(
            Challenges challenges,
            Attempts attempts,
            Registration registration,
            SignUpPolicy policy,
            FactorRepository factors,
            UserStore store,
            SignInFlow flow,
            Mailer mailer,
            RateLimits limits,
            Metrics metrics) {
        this.metrics = metrics;
        this.challenges = challenges;
        this.attempts = attempts;
        this.registration = registration;
        this.policy = policy;
        this.factors = factors;
        this.store = store;
        this.flow = flow;
        this.mailer = mailer;
        this.limits = limits;
    }

    /** Someone who has no account and may not get one is told so by mail, and the reply is the same. */
    public Outcome start(App app, Email email, Caller caller) {
        SignInMethods.require(app.settings().signInMethods().emailCode());
        limits.takeSignInCall(app.id(), caller);
        mailer.countRequest(app, email, Purpose.SIGN_IN, caller);
        return registration.locked(app, email, user -> {
            // The policy is asked for every address, so that the time does not tell which has an account.
            boolean welcome = policy.objectionTo(app, email).isEmpty() || user.isPresent();
            Challenge.Subject subject = new Challenge.Subject(
                    Purpose.SIGN_IN, email, user.map(User::id).orElse(null), null);
            return attempts.park(
                    app,
                    Step.NEEDS_EMAIL_CODE,
                    null,
                    challenges
                            .send(app, subject, welcome ? MailKind.SIGN_IN_CODE : MailKind.NO_ACCOUNT, caller)
                            .id(),
                    caller);
        });
    }

    public Challenge challengeOf(App app, Attempt attempt) {
        return challenges.find(app, requireNonNull(attempt.challengeId())).orElseThrow(Attempts::over);
    }

    public Outcome resend(App app, Token flowToken, Caller caller) {
        Challenge earlier = challengeOf(app, attempts.resume(app, flowToken, Step.NEEDS_EMAIL_CODE, caller));
        Outcome outcome = start(app, earlier.email(), caller);
        challenges.withdraw(earlier);
        return outcome;
    }

    public Outcome verify(App app, Token flowToken, OneTimeCode code, Caller caller) {
        Challenge challenge = challengeOf(app, attempts.resume(app, flowToken, Step.NEEDS_EMAIL_CODE, caller));
        metrics.checking(AuthMethod.EMAIL, () -> challenges.checkCode(challenge, code, caller));
        return signIn(app, challenge, caller);
    }

    public Challenge behind(App app, Token link) {
        return challenges.behindLink(app, link, Purpose.SIGN_IN);
    }

    /** Signs in whoever holds the link, and never the device that asked for it, so luring someone to click gains nothing. */
    public Outcome followLink(App app, Token link, Caller caller) {
        limits.takeSignInCall(app.id(), caller);
        return signIn(app, behind(app, link), caller);
    }

    private Outcome signIn(App app, Challenge challenge, Caller caller) {
        SignInMethods.require(app.settings().signInMethods().emailCode());
        Email email = challenge.email();
        User user = registration.locked(app, email, existing -> {
            challenges.spend(challenge);

            User proven = existing.map(found -> store.claim(app, found.id(), UnaryOperator.identity(), caller))
                    .orElseGet(() -> registration.create(app, email, Applicant.BY_EMAIL, caller));
            factors.set(proven, FactorRepository.Flag.USES_EMAIL_CODE, true);
            return proven;
        });
        return flow.advance(app, Progress.of(user, FirstFactor.EMAIL_CODE), caller);
    }
}
