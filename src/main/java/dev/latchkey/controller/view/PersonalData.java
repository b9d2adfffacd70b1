package dev.latchkey.controller.view;

import dev.latchkey.model.event.EventFilter;
import dev.latchkey.model.list.Cursor;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserView;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.factor.OwnFactors;
import dev.latchkey.service.factor.Passkeys;
import dev.latchkey.service.oauth.Consents;
import dev.latchkey.service.organization.Members;
import dev.latchkey.service.session.Sessions;
import dev.latchkey.service.social.Identities;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** Gathers what a user may download about themselves. It holds no secret, and none of the tenant's private metadata. */
@Singleton
public class PersonalData {
    private static final int MAX_ITEMS = 10_000;

    private final Sessions sessions;
    private final Passkeys passkeys;
    private final Identities identities;
    private final OwnFactors factors;
    private final Consents consents;
    private final EventLog events;
    private final Members members;

    PersonalData(
            Sessions sessions,
            Passkeys passkeys,
            Identities identities,
            OwnFactors factors,
            Consents consents,
            EventLog events,
            Members members) {
        this.sessions = sessions;
        this.passkeys = passkeys;
        this.identities = identities;
        this.factors = factors;
        this.consents = consents;
        this.events = events;
        this.members = members;
    }

    @Schema(name = "PersonalData")
    public record Document(
            UserView user,
            OwnFactors.Overview secondFactors,
            List<PasskeyView> passkeys,
            List<IdentityView> identities,
            List<SessionView> sessions,
            List<Consents.Listed> consents,
            List<MembershipView> organizations,
            List<ActivityView> activity) {}

    public Document of(SignedIn holder) {
        User user = holder.user();
        return new Document(
                UserView.of(user),
                factors.overview(holder.app(), user),
                passkeys.of(user).stream().map(PasskeyView::of).toList(),
                identities.of(user).stream().map(IdentityView::of).toList(),
                all(page -> sessions.list(user, page)
                        .map(session -> SessionView.of(session, holder.session().id()))),
                all(page -> consents.list(user, page)),
                all(page -> members.of(user, page).map(MembershipView::of)),
                all(page -> activity(holder, page)));
    }

    public Page<ActivityView> activity(SignedIn holder, PageRequest page) {
        return events.list(holder.app(), new EventFilter(null, holder.user().id()), page)
                .map(ActivityView::of);
    }

    private static <T> List<T> all(Function<PageRequest, Page<T>> list) {
        List<T> items = new ArrayList<>();
        Cursor cursor = null;
        do {
            Page<T> page = list.apply(new PageRequest(PageRequest.MAX_LIMIT, cursor));
            items.addAll(page.data());
            cursor = page.nextCursor();
        } while (cursor != null && items.size() < MAX_ITEMS);
        return items;
    }
}
