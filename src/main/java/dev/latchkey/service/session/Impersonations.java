package dev.latchkey.service.session;

import dev.latchkey.model.text.TextValue;
import dev.latchkey.provider.database.SessionRepository;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;

/** Ends the sessions that one manager holds in users' names. Each use checks its source too; this also tells the clients. */
@Singleton
public class Impersonations {
    private final SessionRepository sessions;
    private final Liveness liveness;
    private final BackChannelLogout logout;
    private final Clock clock;

    Impersonations(SessionRepository sessions, Liveness liveness, BackChannelLogout logout, Clock clock) {
        this.sessions = sessions;
        this.liveness = liveness;
        this.logout = logout;
        this.clock = clock;
    }

    /** Call it in a transaction, with the id of an Account's owner or of its credentials. */
    public void endAllBy(TextValue actor) {
        Instant now = clock.instant();
        sessions.impersonationsWithClients(actor, now).forEach(logout::announce);
        sessions.expireImpersonations(actor, now).forEach(liveness::invalidateSessions);
    }
}
