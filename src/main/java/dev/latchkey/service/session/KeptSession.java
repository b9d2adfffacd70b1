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
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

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
    private final Liveness liveness;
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
            Liveness liveness,
            Transactions transactions) {
        this.rows = rows;
        this.grants = grants;
        this.users = users;
        this.factors = factors;
        this.sessions = sessions;
        this.browsers = browsers;
        this.impersonations = impersonations;
        this.logout = logout;
        this.liveness = liveness;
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
        // Of two who try to shut each other out, only the first succeeds.
        requireHeld(holder);
        rows.voidCookieAndPending(session);
        liveness.invalidate(session);
        factors.dropPendingTotp(holder.user());
        List<Grant> ended = grants.deleteOnline(app, session.id(), own == null ? null : own.id());
        sessions.invalidate(app, ended.stream().map(Grant::id).toList());
        // A copy may have signed in to the caller's own client too, which knows both by one sid.
        boolean alone =
                own != null && ended.stream().noneMatch(grant -> Objects.equals(grant.clientId(), own.clientId()));
        logout.announceExceptTo(own != null && alone ? own.clientId() : null, session);
        if (app.isPlatform()) {
            impersonations.endAllBy(session.userId());
        }
    }

    /**
     * Call it first in a transaction that makes something which outlasts the request. It locks the user and the session, so
     * {@link #reclaim} comes wholly after it, or has come before and the request's cookie or grant is refused.
     */
    public void requireHeld(SignedIn holder) {
        AppId app = holder.app().id();
        Grant own = holder.grant();
        if (users.lock(app, holder.user().id()).isEmpty()) {
            throw Liveness.ended();
        }
        if (own == null) {
            browsers.requireStillHeld(holder);
        } else if (rows.lock(app, holder.session().id())
                .flatMap(locked -> grants.find(app, own.id()))
                .isEmpty()) {
            throw Liveness.ended();
        }
    }

    /** Runs the work in a transaction that begins with {@link #requireHeld}. */
    public <T> T whileHeld(SignedIn holder, Supplier<T> work) {
        return transactions.get(() -> {
            requireHeld(holder);
            return work.get();
        });
    }
}
