package dev.latchkey.service.session;

import dev.latchkey.model.app.App;
import dev.latchkey.model.cleanup.Cleanup;
import dev.latchkey.model.cleanup.CleanupKind;
import dev.latchkey.model.cleanup.Ending;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.session.EndReason;
import dev.latchkey.model.session.Session;
import dev.latchkey.provider.database.SessionCleanups;
import dev.latchkey.provider.database.SessionRepository;
import dev.latchkey.service.cleanup.CleanupHandler;
import dev.latchkey.service.event.EventLog;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;

/** Announces sessions that have ended, and deletes those that were ended many at once. */
@Singleton
class EndedSessions implements CleanupHandler {
    /** Each of a user's sessions has an event with its webhooks, and an App's have none. */
    private static final int BATCH_OF_USER = 50;

    private static final int BATCH_OF_APP = 200;

    private final SessionCleanups rows;
    private final SessionRepository sessions;
    private final BackChannelLogout logout;
    private final EventLog events;
    private final Clock clock;

    EndedSessions(
            SessionCleanups rows, SessionRepository sessions, BackChannelLogout logout, EventLog events, Clock clock) {
        this.rows = rows;
        this.sessions = sessions;
        this.logout = logout;
        this.events = events;
        this.clock = clock;
    }

    void announce(Session session, EndReason reason, Caller caller) {
        logout.announce(session);
        record(session, reason, caller);
    }

    boolean isUnannounced(Session session) {
        return rows.isUnannounced(session, clock.instant());
    }

    @Override
    public CleanupKind kind() {
        return CleanupKind.SESSIONS;
    }

    @Override
    public boolean doSome(App app, Cleanup cleanup) {
        Ending ending = cleanup.details(Ending.class);
        EndReason reason = ending.reason();
        int limit = reason == null ? BATCH_OF_APP : BATCH_OF_USER;
        List<SessionCleanups.Ended> batch = rows.lockEnded(cleanup, limit);
        List<SessionId> toDelete = new ArrayList<>();
        for (SessionCleanups.Ended ended : batch) {
            Session session = ended.session();
            boolean wasLive = session.isLiveAt(cleanup.createdAt());
            if (wasLive && ended.hasClients()) {
                logout.announce(session);
            }
            if (wasLive && reason != null) {
                record(session, reason, ending.caller());
            }
            if (!(ending.sparesOfflineGrants() && ended.hasClients() && sessions.endButKeepOfflineGrants(session))) {
                toDelete.add(session.id());
            }
        }
        return rows.deleteSome(toDelete) || batch.size() == limit;
    }

    private void record(Session session, EndReason reason, Caller caller) {
        events.record(
                session.appId(), EventType.SESSION_ENDED, EventData.of(session).because(reason), caller);
    }
}
