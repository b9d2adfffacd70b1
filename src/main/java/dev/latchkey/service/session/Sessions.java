package dev.latchkey.service.session;

import dev.latchkey.model.app.App;
import dev.latchkey.model.cleanup.CleanupKind;
import dev.latchkey.model.cleanup.Ending;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.GrantId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.EndReason;
import dev.latchkey.model.session.Session;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.ChallengeRepository;
import dev.latchkey.provider.database.GrantRepository;
import dev.latchkey.provider.database.SessionRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.service.cleanup.Cleanups;
import dev.latchkey.service.event.EventLog;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lists sessions and ends them. More than a few are ended by a clean-up, which holds just as soon. */
@Singleton
public class Sessions {
    /** So many sessions or grants are dealt with one by one in a request. */
    static final int FEW = 20;

    private final SessionRepository sessions;
    private final KeyStorage keys;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;
    private final GrantRepository grants;
    private final Liveness liveness;
    private final EndedSessions ended;
    private final Cleanups cleanups;
    private final ChallengeRepository challenges;

    Sessions(
            SessionRepository sessions,
            KeyStorage keys,
            EventLog events,
            Transactions transactions,
            Clock clock,
            GrantRepository grants,
            Liveness liveness,
            EndedSessions ended,
            Cleanups cleanups,
            ChallengeRepository challenges) {
        this.challenges = challenges;
        this.cleanups = cleanups;
        this.ended = ended;
        this.sessions = sessions;
        this.keys = keys;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
        this.grants = grants;
        this.liveness = liveness;
    }

    public Page<Session> list(User user, PageRequest page) {
        Instant now = clock.instant();
        return user.barredAt(now).isPresent()
                ? new Page<>(List.of(), null)
                : sessions.pageLive(user.appId(), user.id(), now, page);
    }

    /** Any token of the family will do, and signing out twice is no error. */
    public void signOut(App app, Token refreshToken, Caller caller) {
        GrantId id = keys.verify(app, refreshToken, TokenType.REFRESH).get(SessionTokens.GRANT, GrantId::new);
        grants.find(app.id(), id).ifPresent(grant -> {
            // A client's token ends its own grant at the revocation endpoint, and nothing here.
            if (grant.clientId() != null) {
                throw Refusal.because(Problem.INVALID_TOKEN, "the refresh token is a client's");
            }
            signOut(app, grant.sessionId(), caller);
        });
    }

    public void signOut(App app, SessionId id, Caller caller) {
        sessions.find(app.id(), id)
                .ifPresent(session -> end(session, EndReason.SIGNED_OUT, caller.as(Actor.user(session.userId()))));
    }

    public void revoke(User user, SessionId id, Caller caller) {
        Session session = sessions.find(user.appId(), id)
                .filter(found -> found.userId().equals(user.id()))
                .orElseThrow(() -> Refusal.notFound("session"));
        end(session, EndReason.REVOKED, caller);
    }

    public void endAll(User user, @Nullable SessionId except, EndReason reason, Caller caller) {
        AppId app = user.appId();
        boolean spares = sparesOfflineGrants(reason, caller);
        transactions.run(() -> {
            List<Session> some = sessions.someOf(app, user.id(), FEW + 1);
            if (some.size() <= FEW) {
                some.stream()
                        .filter(session -> !session.id().equals(except))
                        .forEach(session -> end(session, reason, caller));
            } else {
                cleanups.add(app, CleanupKind.SESSIONS, user.id(), new Ending(reason, except, spares, caller.on(null)));
                challenges.deleteTiedToSessions(app, user.id(), except);
                liveness.invalidateSessions(app);
            }
            if (except != null && !spares && sessions.lock(app, except).isPresent()) {
                invalidate(app, grants.deleteOffline(app, except));
            }
        });
    }

    /** Signs everyone out. One event stands for all. */
    public void endAll(App app, Caller caller) {
        transactions.run(() -> {
            cleanups.add(app.id(), CleanupKind.SESSIONS, app.id(), new Ending(null, null, false, caller.on(null)));
            liveness.invalidateSessions(app.id());
            events.record(app.id(), EventType.APP_SESSIONS_ENDED, EventData.target(app.id()), caller);
        });
    }

    public void end(Session session, EndReason reason, Caller caller) {
        transactions.run(() -> {
            // Locked first, so that no client joins the session between the notices and its end.
            Session locked = sessions.lock(session.appId(), session.id()).orElse(null);
            if (locked == null) {
                return;
            }
            // One that is there only for its offline grants has ended before.
            if (locked.isLiveAt(clock.instant()) || ended.isUnannounced(locked)) {
                ended.announce(session, reason, caller);
            }
            if (!sparesOfflineGrants(reason, caller) || !sessions.endButKeepOfflineGrants(session)) {
                sessions.delete(session.appId(), session.id());
            }
            liveness.invalidate(session);
        });
    }

    /** Users who sign out, here or on another device, keep the apps that they connected. A tenant who ends a session means all of it. */
    private static boolean sparesOfflineGrants(EndReason reason, Caller caller) {
        return reason == EndReason.SIGNED_OUT
                || reason == EndReason.TOO_MANY_SESSIONS
                || (reason == EndReason.REVOKED && caller.actor().type().isPublic());
    }

    /** Ends one client's tokens, and leaves the session and its other clients alone. False if they had ended before. */
    public boolean endGrant(AppId app, GrantId grant) {
        return transactions.get(() -> {
            liveness.invalidate(app, grant);
            return grants.delete(app, grant);
        });
    }

    /** Ends all the tokens that a client has for a user. Call it in a transaction. */
    public void endGrants(User user, ClientId client) {
        invalidate(user.appId(), grants.deleteOf(user.appId(), user.id(), client));
    }

    void invalidate(AppId app, List<GrantId> deleted) {
        if (deleted.size() > FEW) {
            liveness.invalidateSessions(app);
        } else {
            deleted.forEach(grant -> liveness.invalidate(app, grant));
        }
    }
}
