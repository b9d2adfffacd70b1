package dev.latchkey.service.factor;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.session.EndReason;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.FactorRepository;
import dev.latchkey.provider.database.PasskeyRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.session.Sessions;
import dev.latchkey.service.user.SecurityNotices;
import dev.latchkey.service.user.UserStore;
import jakarta.inject.Singleton;

/** What a tenant does for a user who has lost their phone. */
@Singleton
public class FactorReset {
    private final FactorRepository factors;
    private final PasskeyRepository passkeys;
    private final Sessions sessions;
    private final SecurityNotices notices;
    private final Transactions transactions;
    private final UserStore store;

    FactorReset(
            FactorRepository factors,
            PasskeyRepository passkeys,
            Sessions sessions,
            SecurityNotices notices,
            Transactions transactions,
            UserStore store) {
        this.factors = factors;
        this.passkeys = passkeys;
        this.sessions = sessions;
        this.notices = notices;
        this.transactions = transactions;
        this.store = store;
    }

    /** The passkeys and sessions go too, since the lost device may hold them. */
    public void reset(App app, User user, Caller caller) {
        transactions.run(() -> {
            store.change(app, user.id(), User::withProofsVoided, caller);
            factors.reset(user);
            passkeys.deleteAll(app.id(), user.id());
            sessions.endAll(user, null, EndReason.REVOKED, caller);
            notices.report(app, user, EventType.FACTOR_RESET, user.id(), caller);
        });
    }
}
