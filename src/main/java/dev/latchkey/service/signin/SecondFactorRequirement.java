package dev.latchkey.service.signin;

import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SecondFactorPolicy;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.factor.FactorMethod;
import dev.latchkey.model.factor.Factors;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Question;
import dev.latchkey.model.signin.Step;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.FactorRepository;
import dev.latchkey.service.factor.FactorCheck;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A user who has a second factor is asked for it, whatever the first one was. */
@Singleton
class SecondFactorRequirement implements Requirement {
    private final FactorRepository factors;
    private final FactorCheck check;
    private final Attempts attempts;

    SecondFactorRequirement(FactorRepository factors, FactorCheck check, Attempts attempts) {
        this.factors = factors;
        this.check = check;
        this.attempts = attempts;
    }

    @Override
    public Step step() {
        return Step.NEEDS_SECOND_FACTOR;
    }

    @Override
    public boolean isMet(App app, User user, Progress progress, Caller caller) {
        if (progress.hasSecondFactor()) {
            return true;
        }
        Factors state = factors.of(user);
        SecondFactorPolicy policy = app.settings().secondFactors();
        List<FactorMethod> enrolled = state.enrolled(policy);
        // A passkey that verified its user is its own second factor, but does not stand in for one of another kind.
        if (progress.methods().contains(AuthMethod.PASSKEY)) {
            return enrolled.stream().allMatch(FactorMethod.PASSKEY::equals);
        }
        return enrolled.isEmpty() && !(caller.stepsUp() && policy.passkey() && state.passkeys() > 0);
    }

    @Override
    public Outcome.Waiting begin(App app, User user, Progress progress, Caller caller) {
        List<FactorMethod> methods = usable(app, user, progress);
        if (methods.indexOf(FactorMethod.EMAIL) == 0) {
            mailCodeIfAllowed(app, user, caller);
        }
        return attempts.park(app, step(), progress, null, caller).asking(Question.of(methods));
    }

    /** In the order in which they are offered. Nothing that was the first factor can also be the second. */
    List<FactorMethod> usable(App app, User user, Progress progress) {
        Factors state = factors.of(user);
        SecondFactorPolicy policy = app.settings().secondFactors();
        List<FactorMethod> enrolled = state.enrolled(policy);
        Stream<FactorMethod> usable = Arrays.stream(FactorMethod.values()).filter(method -> switch (method) {
            case TOTP -> enrolled.contains(method);
            case PASSKEY ->
                policy.passkey() && state.passkeys() > 0 && !progress.methods().contains(AuthMethod.PASSKEY);
            case EMAIL -> enrolled.contains(method) && !progress.restsOnEmail() && !state.emailOnHold();
            case RECOVERY_CODE -> state.recoveryCodesLeft() > 0;
        });
        return usable.sorted(Comparator.comparing(method -> !enrolled.contains(method)))
                .toList();
    }

    /** Over the limit on mail, the last code and the other methods must still work. */
    private void mailCodeIfAllowed(App app, User user, Caller caller) {
        try {
            check.mailCode(app, user, caller);
        } catch (Refusal refusal) {
            if (refusal.problem() != Problem.RATE_LIMITED) {
                throw refusal;
            }
        }
    }
}
