package dev.latchkey.service.session;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.session.EndReason;
import dev.latchkey.model.session.Session;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.text.Texts;
import dev.latchkey.provider.database.SessionRepository;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The session that a browser holds by a cookie, which is what signs it in to all of an App's clients. */
@Singleton
public class BrowserSessions {
    private final SessionRepository sessions;
    private final UserAuthentication authentication;
    private final Sessions ending;
    private final Clock clock;

    BrowserSessions(SessionRepository sessions, UserAuthentication authentication, Sessions ending, Clock clock) {
        this.sessions = sessions;
        this.authentication = authentication;
        this.ending = ending;
        this.clock = clock;
    }

    public Optional<SignedIn> find(App app, Secret cookie) {
        return sessions.findByCookie(app.id(), cookie.digest())
                .flatMap(session -> authentication.holderOf(app, session))
                .map(holder -> holder.heldBy(cookie.digest()));
    }

    /** Returns the new cookie. It is new at every sign-in, so one that was planted beforehand is worth nothing. */
    public Secret attach(SignedIn holder, @Nullable Secret earlier, Caller caller) {
        Session session = holder.session();
        if (earlier != null) {
            sessions.findByCookie(session.appId(), earlier.digest())
                    .filter(old -> !old.id().equals(session.id()))
                    .ifPresent(old -> ending.end(old, EndReason.SIGNED_OUT, caller));
        }
        Secret cookie = Secret.generate("");
        sessions.setCookie(session, cookie.digest());
        return cookie;
    }

    /** Counts for the grants that begin from now on. */
    public void activate(SignedIn holder, OrganizationId organization) {
        sessions.setOrganization(holder.session(), organization);
    }

    /** Call it in the transaction that derives something from the cookie, which a renewal then comes wholly before or after. */
    public void requireStillHeld(SignedIn holder) {
        if (!sessions.lockWithCookie(holder.session(), requireNonNull(holder.cookie()))) {
            throw Refusal.of(Problem.INVALID_TOKEN, Texts.of("error.session_ended"));
        }
    }

    public void recordUse(SignedIn holder) {
        sessions.recordUse(holder.session().usedAt(clock.instant(), holder.app().settings()));
    }
}
