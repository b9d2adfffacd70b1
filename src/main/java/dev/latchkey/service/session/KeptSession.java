package dev.latchkey.service.session;

import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.session.EndReason;
import dev.latchkey.model.session.Grant;
import dev.latchkey.model.session.Session;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.provider.database.FactorRepository;
import dev.latchkey.provider.database.GrantRepository;
import dev.latchkey.provider.database.SessionRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.database.UserRepository;
import jakarta.inject.Singleton;

/**
 * Leaves a session to the one who is using it just now. A copy of its cookie is the same session, so ending the others
 * would not reach whoever has that copy, nor the tokens that they got with it.
 */
@Singleton
public class KeptSession {
    private final SessionRepository rows;
    private final GrantRepository grants;
    private final UserRepository users;
    private final FactorRepository factors;
    private final Sessions sessions;
    private final BrowserSessions browsers;
    private final Impersonations impersonations;
    private final BackChannelLogout logout;
    private final Transactions transactions;

    KeptSession(
            SessionRepository rows,
            GrantRepository grants,
            UserRepository users,
            FactorRepository factors,
            Sessions sessions,
            BrowserSessions browsers,
            Impersonations impersonations,
            BackChannelLogout logout,
            Transactions transactions) {
        this.rows = rows;
        this.grants = grants;
        this.users = users;
        this.factors = factors;
        this.sessions = sessions;
        this.browsers = browsers;
        this.impersonations = impersonations;
        this.logout = logout;
        this.transactions = transactions;
    }

    public void endOthers(SignedIn holder, Caller caller) {
        transactions.run(() -> {
            reclaim(holder);
            sessions.endAll(holder.user(), holder.session().id(), EndReason.REVOKED, caller);
        });
    }

    /**
     * Call it in a transaction, before the other sessions are ended. Of this one, only the caller's own grant and the offline
     * ones are left. The cookie is void, so a page must give its browser a new one.
     */
    public void reclaim(SignedIn holder) {
        AppId app = holder.app().id();
        Session session = holder.session();
        Grant own = holder.grant();
        if (users.lock(app, session.userId()).isEmpty()) {
            throw Liveness.ended();
        }
        // Of two who try to shut each other out, only the first succeeds.
        if (own == null) {
            browsers.requireStillHeld(holder);
        } else if (rows.lock(app, session.id())
                .flatMap(locked -> grants.find(app, own.id()))
                .isEmpty()) {
            throw Liveness.ended();
        }
        rows.voidCookieAndPending(session);
        factors.dropPendingTotp(holder.user());
        sessions.invalidate(app, grants.deleteOnline(app, session.id(), own == null ? null : own.id()));
        logout.announceExceptTo(own == null ? null : own.clientId(), session);
        if (app.isPlatform()) {
            impersonations.endAllBy(session.userId());
        }
    }
}
