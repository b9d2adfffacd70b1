package dev.latchkey.service.user;

import dev.latchkey.model.app.App;
import dev.latchkey.model.cleanup.CleanupKind;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.session.EndReason;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.ChallengeRepository;
import dev.latchkey.provider.database.TombstoneRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.app.AppRemoval;
import dev.latchkey.service.cleanup.Cleanups;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.organization.Departures;
import dev.latchkey.service.session.Liveness;
import dev.latchkey.service.session.Sessions;
import jakarta.inject.Singleton;
import java.util.EnumSet;

/** Deletes a user. For a user of the platform App, that takes their Account and all its Apps along. */
@Singleton
public class UserRemoval {
    private final UserRepository users;
    private final ChallengeRepository challenges;
    private final Sessions sessions;
    private final EventLog events;
    private final Transactions transactions;
    private final Departures departures;
    private final AppRemoval apps;
    private final Cleanups cleanups;
    private final Liveness liveness;
    private final TombstoneRepository tombstones;

    UserRemoval(
            UserRepository users,
            ChallengeRepository challenges,
            Sessions sessions,
            EventLog events,
            Transactions transactions,
            Departures departures,
            AppRemoval apps,
            Cleanups cleanups,
            Liveness liveness,
            TombstoneRepository tombstones) {
        this.liveness = liveness;
        this.cleanups = cleanups;
        this.apps = apps;
        this.departures = departures;
        this.users = users;
        this.challenges = challenges;
        this.sessions = sessions;
        this.events = events;
        this.transactions = transactions;
        this.tombstones = tombstones;
    }

    public void delete(App app, UserId id, Caller caller) {
        transactions.run(() -> {
            User user = users.lock(app.id(), id).orElseThrow(() -> Refusal.notFound("user"));
            departures.release(app, id, caller);
            tombstones.addLeaving(user);
            sessions.endAll(user, null, EndReason.USER_DELETED, caller);
            challenges.deleteOfAddress(app.id(), user.email(), EnumSet.allOf(Purpose.class));
            if (app.id().isPlatform()) {
                apps.deleteAccountOf(id);
                cleanups.add(app.id(), CleanupKind.USER_EVENTS, id);
            } else {
                events.record(app.id(), EventType.USER_DELETED, EventData.of(id), caller);
            }
            users.detach(user);
            liveness.invalidate(user);
            cleanups.add(app.id(), CleanupKind.USER, id);
        });
    }
}
