package dev.latchkey.service.signin;

import dev.latchkey.config.Settings;
import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SignUpMode;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.user.Email;
import jakarta.inject.Singleton;

/** Who may sign up for an App. */
@Singleton
public class SignUpPolicy {
    private final Settings settings;

    SignUpPolicy(Settings settings) {
        this.settings = settings;
    }

    public SignUpMode modeOf(App app) {
        return app.id().isPlatform()
                ? settings.platformSignUp()
                : app.settings().signUp();
    }

    boolean admits(App app, Email email) {
        return modeOf(app) == SignUpMode.OPEN && app.settings().allows(email);
    }

    /** An invitation is the tenant's own choice of a person, so it also sets aside the allowed domains. */
    void requireAdmission(App app, Email email, boolean invited) {
        SignUpMode mode = modeOf(app);
        if (mode == SignUpMode.CLOSED) {
            throw Refusal.of(Problem.SIGN_UP_CLOSED);
        }
        if (!invited && mode == SignUpMode.INVITE_ONLY) {
            throw Refusal.of(Problem.INVITATION_REQUIRED);
        }
        if (!invited && !app.settings().allows(email)) {
            throw Refusal.at(Problem.EMAIL_DOMAIN_NOT_ALLOWED, "email", "is at a domain that this App does not take");
        }
    }
}
