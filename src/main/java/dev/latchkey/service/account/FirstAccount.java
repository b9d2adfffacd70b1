package dev.latchkey.service.account;

import dev.latchkey.config.Settings;
import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserDetails;
import dev.latchkey.provider.database.AccountRepository;
import dev.latchkey.provider.database.ChallengeRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.user.UserStore;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;

/** Mails LATCHKEY_BOOTSTRAP_EMAIL a link to set a password, on each start until an Account exists. */
@Singleton
class FirstAccount {
    private final Settings settings;
    private final AppDirectory apps;
    private final AccountRepository accounts;
    private final UserRepository users;
    private final UserStore store;
    private final Challenges challenges;
    private final ChallengeRepository open;
    private final Transactions transactions;
    private final Clock clock;

    FirstAccount(
            Settings settings,
            AppDirectory apps,
            AccountRepository accounts,
            UserRepository users,
            UserStore store,
            Challenges challenges,
            ChallengeRepository open,
            Transactions transactions,
            Clock clock) {
        this.settings = settings;
        this.apps = apps;
        this.accounts = accounts;
        this.users = users;
        this.store = store;
        this.challenges = challenges;
        this.open = open;
        this.transactions = transactions;
        this.clock = clock;
    }

    void invite(@Observes StartupEvent event) {
        Email email = settings.bootstrapEmail();
        if (email != null && settings.node().servesApi() && !accounts.anyExists()) {
            App platform = apps.get(AppId.PLATFORM);
            transactions.run(() -> mailLink(platform, email));
        }
    }

    private void mailLink(App platform, Email email) {
        Instant now = clock.instant();
        users.lockAddress(platform.id(), email);
        User user = users.lock(platform.id(), email)
                .orElseGet(() -> store.create(
                        User.create(platform.id(), UserDetails.of(email), Profile.EMPTY, null, now), Caller.SYSTEM));
        // Several nodes, or a server that restarts in a loop, send one mail between them.
        if (open.findLatest(platform.id(), user.id(), Purpose.RESET_PASSWORD, now)
                .isEmpty()) {
            challenges.send(
                    platform,
                    Challenge.Subject.ofUser(Purpose.RESET_PASSWORD, user, email),
                    MailKind.FIRST_ACCOUNT,
                    Caller.SYSTEM);
        }
    }
}
