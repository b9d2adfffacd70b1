package dev.latchkey.service.signin;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.factor.FactorAnswer;
import dev.latchkey.model.factor.FactorMethod;
import dev.latchkey.model.net.AppOrigin;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Attempt;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Passed;
import dev.latchkey.model.signin.Question;
import dev.latchkey.model.signin.Step;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.FactorRepository;
import dev.latchkey.service.factor.FactorCheck;
import dev.latchkey.service.factor.Passkeys;
import dev.latchkey.service.metrics.Metrics;
import jakarta.inject.Singleton;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The step needs_second_factor. */
@Singleton
public class SecondFactor {
    private final Attempts attempts;
    private final SecondFactorRequirement requirement;
    private final FactorCheck check;
    private final FactorRepository factors;
    private final Passkeys passkeys;
    private final Devices devices;
    private final SignInFlow flow;
    private final Metrics metrics;

    SecondFactor(
            Attempts attempts,
            SecondFactorRequirement requirement,
            FactorCheck check,
            FactorRepository factors,
            Passkeys passkeys,
            Devices devices,
            SignInFlow flow,
            Metrics metrics) {
        this.metrics = metrics;
        this.attempts = attempts;
        this.requirement = requirement;
        this.check = check;
        this.factors = factors;
        this.passkeys = passkeys;
        this.devices = devices;
        this.flow = flow;
    }

    public List<FactorMethod> methodsFor(App app, Attempt attempt) {
        Attempts.Resumed resumed = attempts.withUser(attempt);
        return requirement.usable(app, resumed.user(), resumed.progress());
    }

    /** Mails a code, or makes a passkey's challenge. The sign-in stays at its step. */
    public Outcome.Waiting prepare(
            App app, Token flowToken, FactorMethod method, @Nullable AppOrigin page, Caller caller) {
        Attempts.Resumed resumed = resume(app, flowToken, method, caller);
        Question question = Question.of(methodsFor(app, resumed.attempt()));
        switch (method) {
            case EMAIL -> check.mailCode(app, resumed.user(), caller);
            case PASSKEY -> question = question.withPasskey(passkeys.signInOptions(app, resumed.user(), page));
            default -> throw Refusal.invalid("code", "is required");
        }
        return new Outcome.Waiting(Step.NEEDS_SECOND_FACTOR, flowToken, question);
    }

    public Passed answer(App app, Token flowToken, FactorAnswer answer, boolean trustDevice, Caller caller) {
        Attempts.Resumed resumed = resume(app, flowToken, answer.method(), caller);
        User user = resumed.user();
        attempts.countTry(resumed.attempt());
        metrics.checking(answer.method().proof(), () -> check.check(app, user, answer, caller));
        attempts.spend(resumed.attempt());
        factors.set(user, FactorRepository.Flag.EMAIL_ON_HOLD, false);
        Outcome outcome =
                flow.advance(app, resumed.progress().with(answer.method().proof()), caller);
        return new Passed(outcome, trustDevice ? devices.trust(app, user) : null, List.of());
    }

    private Attempts.Resumed resume(App app, Token flowToken, FactorMethod method, Caller caller) {
        Attempts.Resumed resumed = attempts.withUser(attempts.resume(app, flowToken, Step.NEEDS_SECOND_FACTOR, caller));
        if (!requirement.usable(app, resumed.user(), resumed.progress()).contains(method)) {
            throw Refusal.invalid("method", "cannot be used for this sign-in");
        }
        return resumed;
    }
}
