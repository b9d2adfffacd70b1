package dev.latchkey.service.signin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SignInMethods;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.factor.PasskeyResponse;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.net.AppOrigin;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.signin.FirstFactor;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.service.factor.Passkeys;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.metrics.Metrics;
import dev.latchkey.service.user.UserStore;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** A passkey as the first factor. */
@Singleton
public class PasskeySignIn {
    private final Passkeys passkeys;
    private final UserStore users;
    private final SignInFlow flow;
    private final RateLimits limits;
    private final Metrics metrics;

    PasskeySignIn(Passkeys passkeys, UserStore users, SignInFlow flow, RateLimits limits, Metrics metrics) {
        this.metrics = metrics;
        this.passkeys = passkeys;
        this.users = users;
        this.flow = flow;
        this.limits = limits;
    }

    public ObjectNode options(App app, @Nullable AppOrigin page, Caller caller) {
        requireOffered(app);
        limits.takeFlow(app.id(), caller);
        return passkeys.signInOptions(app, null, page);
    }

    public Outcome signIn(App app, PasskeyResponse response, Caller caller) {
        requireOffered(app);
        limits.takeSignInCall(app.id(), caller);
        UserId user;
        try {
            user = passkeys.verify(app, null, response);
        } catch (Refusal refusal) {
            metrics.signIn(AuthMethod.PASSKEY, false);
            throw refusal;
        }
        return flow.advance(app, Progress.of(users.get(app, user), FirstFactor.PASSKEY), caller);
    }

    private static void requireOffered(App app) {
        SignInMethods.require(app.settings().signInMethods().passkey());
    }
}
