package dev.latchkey.service.user;

import dev.latchkey.model.account.Account;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.session.EndReason;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.AccountRepository;
import dev.latchkey.provider.database.AppRepository;
import dev.latchkey.provider.database.ChallengeRepository;
import dev.latchkey.provider.database.CredentialRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.client.ClientDirectory;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.organization.Organizations;
import dev.latchkey.service.session.Sessions;
import jakarta.inject.Singleton;
import java.util.EnumSet;

/** Deletes a user. For a user of the platform App, that takes their Account and all its Apps along. */
@Singleton
public class UserRemoval {
    private final UserRepository users;
    private final AccountRepository accounts;
    private final AppRepository apps;
    private final CredentialRepository credentials;
    private final ChallengeRepository challenges;
    private final AppDirectory appDirectory;
    private final ClientDirectory clientDirectory;
    private final Sessions sessions;
    private final EventLog events;
    private final Transactions transactions;
    private final Organizations organizations;

    UserRemoval(
            UserRepository users,
            AccountRepository accounts,
            AppRepository apps,
            CredentialRepository credentials,
            ChallengeRepository challenges,
            AppDirectory appDirectory,
            ClientDirectory clientDirectory,
            Sessions sessions,
            EventLog events,
            Transactions transactions,
            Organizations organizations) {
        this.users = users;
        this.accounts = accounts;
        this.apps = apps;
        this.credentials = credentials;
        this.challenges = challenges;
        this.appDirectory = appDirectory;
        this.clientDirectory = clientDirectory;
        this.sessions = sessions;
        this.events = events;
        this.transactions = transactions;
        this.organizations = organizations;
    }

    public void delete(App app, UserId id, Caller caller) {
        transactions.run(() -> {
            User user = users.lock(app.id(), id).orElseThrow(() -> Refusal.notFound("user"));
            organizations.release(app, id, caller);
            sessions.endAll(user, null, EndReason.USER_DELETED, caller);
            challenges.deleteOfAddress(app.id(), user.email(), EnumSet.allOf(Purpose.class));
            if (app.id().isPlatform()) {
                accounts.findByOwner(id).ifPresent(this::invalidateWhatItOwns);
                events.erase(app.id(), id);
            } else {
                events.record(app.id(), EventType.USER_DELETED, EventData.of(id), caller);
            }
            users.delete(app.id(), id);
        });
    }

    private void invalidateWhatItOwns(Account account) {
        apps.idsOf(account.id()).forEach(appDirectory::invalidate);
        credentials.clientsOf(account.id()).forEach(client -> clientDirectory.invalidate(AppId.PLATFORM, client));
    }
}
