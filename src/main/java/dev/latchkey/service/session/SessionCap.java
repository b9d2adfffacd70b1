package dev.latchkey.service.session;

import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.account.QuotaLimit;
import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.session.EndReason;
import dev.latchkey.model.session.Session;
import dev.latchkey.provider.database.SessionCounts;
import dev.latchkey.provider.database.SessionRepository;
import dev.latchkey.service.quota.QuotaMeter;
import dev.latchkey.service.quota.Quotas;
import jakarta.inject.Singleton;
import java.time.Clock;

/** Keeps each user within the quota of sessions. A sign-in past it succeeds, and ends the one that was used least lately. */
@Singleton
public class SessionCap implements QuotaMeter {
    private final SessionCounts counts;
    private final SessionRepository sessions;
    private final Sessions ending;
    private final Quotas quotas;
    private final Clock clock;

    SessionCap(SessionCounts counts, SessionRepository sessions, Sessions ending, Quotas quotas, Clock clock) {
        this.counts = counts;
        this.sessions = sessions;
        this.ending = ending;
        this.quotas = quotas;
        this.clock = clock;
    }

    /** Call it with the user locked. After the quota was lowered, each sign-in ends a few of those that are too many. */
    public void makeRoomFor(App app, Session newest, Caller caller) {
        QuotaLimit limit = quotas.limit(app, quota());
        if (!limit.equals(QuotaLimit.UNLIMITED)) {
            for (SessionId id : counts.beyondCap(newest, limit.most(), Sessions.FEW)) {
                sessions.find(app.id(), id)
                        .ifPresent(
                                old -> ending.end(old, EndReason.TOO_MANY_SESSIONS, caller.as(Caller.SYSTEM.actor())));
            }
        }
    }

    @Override
    public AccountQuota quota() {
        return AccountQuota.SESSIONS_PER_USER;
    }

    @Override
    public long used(AccountId account) {
        return counts.mostOfRecentUsers(account, clock.instant());
    }
}
