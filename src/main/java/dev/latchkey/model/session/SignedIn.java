package dev.latchkey.model.session;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.user.User;
import org.jspecify.annotations.Nullable;

/**
 * A user and one of their live sessions.
 *
 * @param grant that of the access token by which this request holds the session, if it does so
 * @param cookie the hash of the cookie by which this request holds the session, if it does so
 */
public record SignedIn(
        App app,
        User user,
        Session session,
        @Nullable Grant grant,
        @Nullable Digest cookie) {
    public SignedIn(App app, User user, Session session) {
        this(app, user, session, null, null);
    }

    public SignedIn heldBy(Grant own) {
        return new SignedIn(app, user, session, own, null);
    }

    public SignedIn heldBy(Digest own) {
        return new SignedIn(app, user, session, null, own);
    }

    /** Refuses support, who may look but not change. */
    public void requireInPerson() {
        if (session.impersonation() != null) {
            throw Refusal.of(Problem.IMPERSONATING);
        }
    }
}
