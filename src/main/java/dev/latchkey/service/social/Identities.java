package dev.latchkey.service.social;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.IdentityId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.social.Identity;
import dev.latchkey.model.social.ProviderName;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.IdentityRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.factor.WaysIn;
import dev.latchkey.service.session.KeptSession;
import dev.latchkey.service.user.RecentSignIn;
import dev.latchkey.service.user.SecurityNotices;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Links and unlinks the providers of a signed-in user. */
@Singleton
public class Identities {
    private final IdentityRepository identities;
    private final RoundTrips trips;
    private final WaysIn waysIn;
    private final RecentSignIn recentSignIn;
    private final SecurityNotices notices;
    private final Transactions transactions;
    private final Clock clock;
    private final KeptSession kept;

    Identities(
            IdentityRepository identities,
            RoundTrips trips,
            WaysIn waysIn,
            RecentSignIn recentSignIn,
            SecurityNotices notices,
            Transactions transactions,
            Clock clock,
            KeptSession kept) {
        this.identities = identities;
        this.trips = trips;
        this.waysIn = waysIn;
        this.recentSignIn = recentSignIn;
        this.notices = notices;
        this.transactions = transactions;
        this.clock = clock;
        this.kept = kept;
    }

    public List<Identity> of(User user) {
        return identities.allOf(user);
    }

    public Page<Identity> of(User user, PageRequest page) {
        return identities.pageOf(user, page);
    }

    /** Returns the URL at the provider. */
    public String beginLink(SignedIn holder, ProviderName name, Caller caller) {
        recentSignIn.require(holder, null, caller);
        return trips.begin(holder.app(), name, holder.session().id(), null, caller);
    }

    /** Ends the round trip that {@link #beginLink} began. */
    public void finishLink(SignedIn holder, ExternalIdentity external, Caller caller) {
        transactions.run(() -> {
            kept.requireHeld(holder);
            link(holder.app(), holder.user(), external, caller);
        });
    }

    /** The person has proven both sides, so the provider's address need not be the user's. */
    public void link(App app, User user, ExternalIdentity external, Caller caller) {
        if (identities
                .find(user.appId(), external)
                .filter(linked -> linked.userId().equals(user.id()))
                .isEmpty()) {
            transactions.run(() -> {
                if (identities.allOf(user).size() >= Identity.MAX_PER_USER) {
                    throw Refusal.of(Problem.LIMIT_REACHED);
                }
                Identity identity = Identity.of(user, external, clock.instant());
                identities.insert(identity);
                notices.report(app, user, EventType.IDENTITY_LINKED, identity.id(), caller);
            });
        }
    }

    public void unlink(SignedIn holder, IdentityId id, @Nullable Password current, Caller caller) {
        recentSignIn.require(holder, current, caller);
        waysIn.change(holder, () -> {
            if (!identities.delete(holder.user(), id)) {
                throw Refusal.notFound("identity");
            }
            notices.report(holder.app(), holder.user(), EventType.IDENTITY_UNLINKED, id, caller);
        });
    }
}
