package dev.latchkey.service.app;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.account.Manager;
import dev.latchkey.model.app.App;
import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.json.Patch;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.database.AppRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.tokens.KeyLives;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.session.SessionLifetimes;
import jakarta.inject.Singleton;
import java.time.Clock;

/** Lists, changes and deletes an Account's Apps. */
@Singleton
public class AppAdministration {
    private final AppRepository apps;
    private final AppDirectory directory;
    private final PasskeyDomains passkeyDomains;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;
    private final KeyStorage keys;
    private final KeyLives keyLives;
    private final AppRemoval removal;
    private final SessionLifetimes lifetimes;

    AppAdministration(
            AppRepository apps,
            AppDirectory directory,
            PasskeyDomains passkeyDomains,
            EventLog events,
            Transactions transactions,
            Clock clock,
            KeyStorage keys,
            KeyLives keyLives,
            AppRemoval removal,
            SessionLifetimes lifetimes) {
        this.lifetimes = lifetimes;
        this.removal = removal;
        this.apps = apps;
        this.directory = directory;
        this.passkeyDomains = passkeyDomains;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
        this.keys = keys;
        this.keyLives = keyLives;
    }

    /** Another tenant's App is refused in the same words as one that does not exist. */
    public App open(Manager manager, AppId id) {
        App app = directory.get(id);
        if (!manager.reaches(app)) {
            throw Refusal.notFound("App");
        }
        return app;
    }

    public Page<App> list(Manager manager, PageRequest page) {
        return apps.page(manager.accountId(), manager.appIds(), page);
    }

    public App update(App app, Patch<AppSettings> patch, Caller caller) {
        return transactions.get(() -> {
            App locked = apps.lock(app.id()).orElseThrow(() -> Refusal.notFound("App"));
            AppSettings before = locked.settings();
            AppSettings after = patch.applyTo(before);
            passkeyDomains.checkChange(before, after);
            keyLives.beforeChange(locked, after);
            App changed = locked.with(after, clock.instant());
            apps.update(changed);
            keys.ensure(changed, TokenType.ACCESS, after.accessTokenAlg());
            keys.ensure(changed, TokenType.CREDENTIALS, after.accessTokenAlg());
            lifetimes.follow(app.id(), before, after);
            events.record(app.id(), EventType.APP_UPDATED, EventData.target(app.id()), caller);
            directory.invalidate(app.id());
            return changed;
        });
    }

    public void delete(App app, Caller caller) {
        AccountId account = requireNonNull(app.accountId());
        transactions.run(() -> {
            removal.delete(account, app.id());
            events.record(account, EventType.APP_DELETED, EventData.target(app.id()), caller);
        });
    }
}
