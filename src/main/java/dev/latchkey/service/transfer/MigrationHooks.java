package dev.latchkey.service.transfer;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.webhook.WebhookSecrets;
import dev.latchkey.provider.database.MigrationHookRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.encryption.DataKeys;
import dev.latchkey.provider.encryption.SealedAs;
import dev.latchkey.provider.outbound.Outbound;
import dev.latchkey.service.event.EventLog;
import jakarta.inject.Singleton;
import java.util.Optional;

/** The endpoint at which a tenant's former system checks the passwords of users who have not moved yet. */
@Singleton
public class MigrationHooks {
    private final MigrationHookRepository hooks;
    private final DataKeys dataKeys;
    private final Outbound outbound;
    private final EventLog events;
    private final Transactions transactions;

    MigrationHooks(
            MigrationHookRepository hooks,
            DataKeys dataKeys,
            Outbound outbound,
            EventLog events,
            Transactions transactions) {
        this.hooks = hooks;
        this.dataKeys = dataKeys;
        this.outbound = outbound;
        this.events = events;
        this.transactions = transactions;
    }

    public Optional<WebUrl> urlOf(App app) {
        return hooks.find(app.id()).map(MigrationHookRepository.Stored::url);
    }

    /** Returns its new secret. */
    public Secret put(App app, WebUrl url, Caller caller) {
        outbound.requireCallable("url", url);
        WebhookSecrets secrets = WebhookSecrets.generate();
        transactions.run(() -> {
            hooks.put(
                    app.id(),
                    new MigrationHookRepository.Stored(
                            url,
                            dataKeys.of(app.id()).seal(Json.write(secrets), SealedAs.MIGRATION_SECRETS, url.value())));
            events.record(app.id(), EventType.MIGRATION_HOOK_UPDATED, EventData.target(app.id()), caller);
        });
        return secrets.current();
    }

    public void delete(App app, Caller caller) {
        transactions.run(() -> {
            if (!hooks.delete(app.id())) {
                throw Refusal.notFound("migration hook");
            }
            events.record(app.id(), EventType.MIGRATION_HOOK_DELETED, EventData.target(app.id()), caller);
        });
    }

    Optional<FormerSystem.Hook> open(App app) {
        return hooks.find(app.id())
                .map(hook -> new FormerSystem.Hook(
                        hook.url(),
                        Json.read(
                                dataKeys.of(app.id())
                                        .open(
                                                hook.secrets(),
                                                SealedAs.MIGRATION_SECRETS,
                                                hook.url().value()),
                                WebhookSecrets.class)));
    }
}
