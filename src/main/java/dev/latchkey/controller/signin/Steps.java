package dev.latchkey.controller.signin;

import dev.latchkey.controller.view.UserView;
import dev.latchkey.model.session.IssuedTokens;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.service.session.SessionTokens;
import jakarta.inject.Singleton;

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
        if (outcome instanceof Outcome.Waiting waiting) {
            return new StepView(waiting.step().wireName(), waiting.flowToken(), null, null, null, null, null);
        }
        return render(tokens.issueFirst(((Outcome.Complete) outcome).signedIn()), cookie.isAskedFor());
    }

    StepView render(IssuedTokens issued, boolean inCookie) {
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
                UserView.of(issued.holder().user()));
    }
}
