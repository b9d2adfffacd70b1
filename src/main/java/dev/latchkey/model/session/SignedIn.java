package dev.latchkey.model.session;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.user.User;

/** A user and one of their live sessions. */
public record SignedIn(App app, User user, Session session) {
    /** Refuses support, who may look but not change. */
    public void requireInPerson() {
        if (session.impersonation() != null) {
            throw Refusal.of(Problem.IMPERSONATING);
        }
    }
}
