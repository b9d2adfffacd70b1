package dev.latchkey.service.signin;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.factor.FactorMethod;
import dev.latchkey.model.session.Assurance;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Question;
import dev.latchkey.model.signin.Step;
import dev.latchkey.model.user.Duties;
import dev.latchkey.model.user.User;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.stream.Stream;

/** A user with no second factor must set one up if the App, the tenant or a client demands it. */
@Singleton
class EnrollmentRequirement implements Requirement {
    private final Attempts attempts;

    EnrollmentRequirement(Attempts attempts) {
        this.attempts = attempts;
    }

    @Override
    public Step step() {
        return Step.NEEDS_FACTOR_ENROLLMENT;
    }

    /** The second factor's own step comes first, so whoever has one has passed it by now. */
    @Override
    public boolean isMet(App app, User user, Progress progress, Caller caller) {
        boolean demanded = app.settings().secondFactors().required()
                || caller.stepsUp()
                || user.duties().requiredActions().contains(Duties.RequiredAction.ENROLL_FACTOR);
        return !demanded
                || Assurance.of(progress.methods()) == Assurance.MULTI_FACTOR
                || offered(app, progress).isEmpty();
    }

    @Override
    public Outcome.Waiting begin(App app, User user, Progress progress, Caller caller) {
        return attempts.park(app, step(), progress, null, caller).asking(Question.of(offered(app, progress)));
    }

    static List<FactorMethod> offered(App app, Progress progress) {
        return Stream.of(FactorMethod.TOTP, FactorMethod.PASSKEY, FactorMethod.EMAIL)
                .filter(method -> method.isEnabledBy(app.settings().secondFactors())
                        && !(method == FactorMethod.EMAIL && progress.restsOnEmail()))
                .toList();
    }
}
