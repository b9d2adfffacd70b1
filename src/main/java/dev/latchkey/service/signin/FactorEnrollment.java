package dev.latchkey.service.signin;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.factor.FactorAnswer;
import dev.latchkey.model.factor.FactorMethod;
import dev.latchkey.model.factor.RecoveryCode;
import dev.latchkey.model.net.AppOrigin;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Attempt;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Passed;
import dev.latchkey.model.signin.Step;
import dev.latchkey.provider.database.FactorRepository;
import dev.latchkey.service.factor.Enrollment;
import jakarta.inject.Singleton;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The step needs_factor_enrollment. */
@Singleton
public class FactorEnrollment {
    private final Attempts attempts;
    private final Enrollment enrollment;
    private final FactorRepository factors;
    private final SignInFlow flow;

    FactorEnrollment(Attempts attempts, Enrollment enrollment, FactorRepository factors, SignInFlow flow) {
        this.attempts = attempts;
        this.enrollment = enrollment;
        this.factors = factors;
        this.flow = flow;
    }

    public List<FactorMethod> methodsFor(App app, Attempt attempt) {
        return EnrollmentRequirement.offered(app, unenrolled(app, attempt).progress());
    }

    /** The sign-in stays at its step. */
    public Outcome.Waiting prepare(
            App app, Token flowToken, FactorMethod method, @Nullable AppOrigin page, Caller caller) {
        return new Outcome.Waiting(
                Step.NEEDS_FACTOR_ENROLLMENT,
                flowToken,
                enrollment.prepare(app, resume(app, flowToken, method, caller).user(), method, page, caller));
    }

    public Passed confirm(App app, Token flowToken, FactorAnswer answer, Caller caller) {
        Attempts.Resumed resumed = resume(app, flowToken, answer.method(), caller);
        List<RecoveryCode> codes = enrollment.confirm(app, resumed.user(), answer, caller);
        attempts.spend(resumed.attempt());
        return new Passed(
                flow.advance(app, resumed.progress().with(answer.method().proof()), caller), null, codes);
    }

    private Attempts.Resumed resume(App app, Token flowToken, FactorMethod method, Caller caller) {
        Attempts.Resumed resumed =
                unenrolled(app, attempts.resume(app, flowToken, Step.NEEDS_FACTOR_ENROLLMENT, caller));
        if (!EnrollmentRequirement.offered(app, resumed.progress()).contains(method)) {
            throw Refusal.invalid("method", "cannot be used for this sign-in");
        }
        return resumed;
    }

    /** An attempt that was parked before the user enrolled elsewhere must not put its own factor beside theirs. */
    private Attempts.Resumed unenrolled(App app, Attempt attempt) {
        Attempts.Resumed resumed = attempts.withUser(attempt);
        if (!factors.of(resumed.user()).enrolled(app.settings().secondFactors()).isEmpty()) {
            throw Attempts.over();
        }
        return resumed;
    }
}
