package dev.latchkey.service.app;

import dev.latchkey.model.account.Manager;
import dev.latchkey.model.app.App;
import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.net.RedirectUri;
import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.provider.database.AppRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.service.client.ClientRegistry;
import dev.latchkey.service.event.EventLog;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;

@Singleton
public class AppCreation {
    private final AppRepository apps;
    private final KeyStorage keys;
    private final ClientRegistry clients;
    private final PasskeyDomains passkeyDomains;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;
    private final AppQuota quota;

    AppCreation(
            AppRepository apps,
            KeyStorage keys,
            ClientRegistry clients,
            PasskeyDomains passkeyDomains,
            EventLog events,
            Transactions transactions,
            Clock clock,
            AppQuota quota) {
        this.quota = quota;
        this.apps = apps;
        this.keys = keys;
        this.clients = clients;
        this.passkeyDomains = passkeyDomains;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
    }

    public record Created(App app, ClientRegistry.WithSecret client) {}

    public Created create(Manager manager, AppSettings settings, List<RedirectUri> redirectUris, Caller caller) {
        if (manager.appIds() != null) {
            throw Refusal.of(
                    Problem.INSUFFICIENT_SCOPE, "Credentials that are limited to some Apps cannot create another.");
        }
        passkeyDomains.checkChange(AppSettings.DEFAULTS, settings);
        Instant now = clock.instant();
        App app = App.create(AppId.random(), manager.accountId(), settings, now);
        return transactions.get(() -> {
            insert(app);
            transactions.beforeCommit(() -> quota.check(manager.accountId()));
            events.record(app.id(), EventType.APP_CREATED, EventData.target(app.id()), caller);
            return new Created(app, clients.create(app.id(), ClientSettings.firstOf(settings.name(), redirectUris)));
        });
    }

    /** Nodes that start together wait at the App's primary key, and all but one then find it made. */
    void createPlatform(@Observes @Priority(1) StartupEvent event) {
        Instant now = clock.instant();
        transactions.run(() -> insert(App.create(AppId.PLATFORM, null, AppSettings.DEFAULTS, now)));
    }

    private void insert(App app) {
        if (apps.insert(app)) {
            keys.createFor(app);
        }
    }
}
