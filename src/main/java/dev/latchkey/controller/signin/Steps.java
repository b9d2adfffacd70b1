package dev.latchkey.controller.signin;

import dev.latchkey.model.factor.RecoveryCode;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.session.IssuedTokens;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Passed;
import dev.latchkey.model.signin.Question;
import dev.latchkey.model.user.UserView;
import dev.latchkey.service.session.SessionTokens;
import jakarta.inject.Singleton;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The JSON face of the sign-in state machine: it turns a session into tokens, and any other outcome into a step. */
@Singleton
class Steps {
    private final SessionTokens tokens;
    private final RefreshCookie cookie;

    Steps(SessionTokens tokens, RefreshCookie cookie) {
        this.tokens = tokens;
        this.cookie = cookie;
    }

    StepView render(Outcome outcome) {
        return render(Passed.of(outcome));
    }

    StepView render(Passed passed) {
        if (passed.outcome() instanceof Outcome.Waiting waiting) {
            return new StepView(
                    waiting.step().wireName(),
                    waiting.flowToken(),
                    null,
                    null,
                    null,
                    null,
                    null,
                    waiting.question(),
                    passed.deviceToken(),
                    passed.recoveryCodes());
        }
        return complete(
                tokens.issueFirst(((Outcome.Complete) passed.outcome()).signedIn()),
                cookie.isAskedFor(),
                passed.deviceToken(),
                passed.recoveryCodes());
    }

    StepView render(IssuedTokens issued, boolean inCookie) {
        return complete(issued, inCookie, null, List.of());
    }

    private StepView complete(
            IssuedTokens issued, boolean inCookie, @Nullable Secret deviceToken, List<RecoveryCode> recoveryCodes) {
        if (inCookie) {
            cookie.write(issued);
        }
        return new StepView(
                "complete",
                null,
                issued.accessToken(),
                "Bearer",
                issued.expiresIn(),
                inCookie ? null : issued.refreshToken(),
                UserView.of(issued.holder().user()),
                Question.NONE,
                deviceToken,
                recoveryCodes);
    }
}
