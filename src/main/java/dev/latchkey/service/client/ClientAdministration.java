package dev.latchkey.service.client;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.json.Patch;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.database.ClientRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.tokens.KeyLives;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.service.event.EventLog;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;

/** What a tenant does to the clients of an App. */
@Singleton
public class ClientAdministration {
    private final ClientRepository clients;
    private final ClientRegistry registry;
    private final ClientDirectory directory;
    private final KeyStorage keys;

    private final EventLog events;
    private final Transactions transactions;
    private final KeyLives keyLives;
    private final ClientChecks checks;

    ClientAdministration(
            ClientRepository clients,
            ClientRegistry registry,
            ClientDirectory directory,
            KeyStorage keys,
            EventLog events,
            Transactions transactions,
            KeyLives keyLives,
            ClientChecks checks) {
        this.checks = checks;
        this.clients = clients;
        this.registry = registry;
        this.directory = directory;
        this.keys = keys;

        this.events = events;
        this.transactions = transactions;
        this.keyLives = keyLives;
    }

    public ClientRegistry.WithSecret create(App app, ClientSettings settings, Caller caller) {
        return transactions.get(() -> {
            prepareFor(app, settings);
            ClientRegistry.WithSecret made = registry.create(app.id(), settings);
            directory.invalidate(app.id(), made.client().id());
            record(app, EventType.CLIENT_CREATED, made.client().id(), caller);
            return made;
        });
    }

    public Page<Client> list(App app, PageRequest page) {
        return clients.page(app.id(), page);
    }

    public Client get(App app, ClientId id) {
        return directory.get(app.id(), id).orElseThrow(() -> Refusal.notFound("client"));
    }

    /** The oldest client that latchkey.js can sign in with. */
    public Optional<Client> forBrowser(App app) {
        return clients.findForBrowser(app.id());
    }

    public Client update(App app, ClientId id, Patch<ClientSettings> patch, Caller caller) {
        return transactions.get(() -> {
            keyLives.beforeChange(app);
            Client before = clients.lock(app.id(), id).orElseThrow(() -> Refusal.notFound("client"));
            ClientSettings settings = patch.applyTo(before.settings());
            if (settings.firstParty() && before.isSelfDescribed()) {
                throw Refusal.invalid("first_party", "cannot be set on a client that described itself");
            }
            prepareFor(app, settings);
            Client after = registry.update(before, settings);
            record(app, EventType.CLIENT_UPDATED, id, caller);
            return after;
        });
    }

    public ClientRegistry.WithSecret rotateSecret(App app, ClientId id, Duration overlap, Caller caller) {
        return transactions.get(() -> {
            record(app, EventType.CLIENT_ROTATED, id, caller);
            return registry.rotateSecret(app.id(), id, overlap);
        });
    }

    public void delete(App app, ClientId id, Caller caller) {
        transactions.run(() -> {
            keyLives.beforeChange(app);
            registry.delete(app.id(), id);
            record(app, EventType.CLIENT_DELETED, id, caller);
        });
    }

    private void prepareFor(App app, ClientSettings settings) {
        checks.check(settings);
        keys.ensure(app, TokenType.ID, settings.idTokenSignedResponseAlg());
    }

    private void record(App app, EventType type, ClientId client, Caller caller) {
        events.record(app.id(), type, EventData.target(client), caller);
    }
}
