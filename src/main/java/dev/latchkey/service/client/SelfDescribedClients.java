package dev.latchkey.service.client;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.database.ClientRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.upkeep.Chore;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;

/** Stores the clients that describe themselves, within limits, and sweeps those that nobody uses. */
@Singleton
class SelfDescribedClients implements Chore {
    private static final int BATCH = 100;

    private final ClientRepository clients;
    private final ClientRegistry registry;
    private final KeyStorage keys;
    private final EventLog events;
    private final RateLimits limits;
    private final Transactions transactions;
    private final Clock clock;

    SelfDescribedClients(
            ClientRepository clients,
            ClientRegistry registry,
            KeyStorage keys,
            EventLog events,
            RateLimits limits,
            Transactions transactions,
            Clock clock) {
        this.clients = clients;
        this.registry = registry;
        this.keys = keys;
        this.events = events;
        this.limits = limits;
        this.transactions = transactions;
        this.clock = clock;
    }

    void takeAllowance(App app, Caller caller) {
        limits.takeForAddress(Limit.NEW_CLIENTS_PER_ADDRESS, app.id(), caller);
        limits.take(Limit.NEW_CLIENTS_PER_APP, app.id());
    }

    /** Call it in a transaction. */
    ClientRegistry.WithSecret add(App app, ClientId id, ClientSettings settings, Client.Source source, Caller caller) {
        keys.ensure(app, TokenType.ID, settings.idTokenSignedResponseAlg());
        events.record(app.id(), EventType.CLIENT_CREATED, EventData.target(id).because(source), caller);
        return registry.create(app.id(), id, settings, source);
    }

    /** Call it with the client locked. */
    Client replace(App app, Client client, ClientSettings described, Caller caller) {
        ClientSettings settings = revised(client, described);
        if (settings.equals(client.settings())) {
            return client;
        }
        keys.ensure(app, TokenType.ID, settings.idTokenSignedResponseAlg());
        events.record(app.id(), EventType.CLIENT_UPDATED, EventData.target(client.id()), caller);
        return registry.update(client, settings);
    }

    /** What only the tenant can set stays, as does a demand for DPoP or PAR. An approval does not stretch to more scopes or grants. */
    static ClientSettings revised(Client client, ClientSettings described) {
        ClientSettings before = client.settings();
        ObjectNode kept = Json.tree(before)
                .remove(SelfDescription.FIELDS)
                .put("dpop_bound_access_tokens", before.dpopBoundAccessTokens() || described.dpopBoundAccessTokens())
                .put(
                        "require_pushed_authorization_requests",
                        before.requirePushedAuthorizationRequests() || described.requirePushedAuthorizationRequests())
                .put(
                        "approved",
                        before.approved()
                                && before.scope().containsAll(described.scope())
                                && before.grantTypes().containsAll(described.grantTypes()));
        return Json.read(Json.tree(described).setAll(kept).toString(), ClientSettings.class);
    }

    @Override
    public boolean doSome() {
        return transactions.get(() -> {
            List<Client> unused = clients.lockUnused(clock.instant(), BATCH);
            for (Client client : unused) {
                registry.delete(client.appId(), client.id());
                events.record(
                        client.appId(),
                        EventType.CLIENT_DELETED,
                        EventData.target(client.id()).because("unused"),
                        Caller.SYSTEM);
            }
            return unused.size() == BATCH;
        });
    }
}
