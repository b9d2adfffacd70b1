package dev.latchkey.service.oauth;

import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.oauth.Audience;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.Consent;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.AuthorizationCodeRepository;
import dev.latchkey.provider.database.ConsentRepository;
import dev.latchkey.provider.database.DeviceCodeRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.client.ClientDirectory;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.session.Sessions;
import jakarta.inject.Singleton;
import java.time.Clock;

/** What users have allowed clients that are not the tenant's own. */
@Singleton
public class Consents {
    private final ConsentRepository consents;
    private final AuthorizationCodeRepository codes;
    private final ClientDirectory clients;
    private final Sessions sessions;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;
    private final DeviceCodeRepository deviceCodes;

    Consents(
            ConsentRepository consents,
            AuthorizationCodeRepository codes,
            ClientDirectory clients,
            Sessions sessions,
            EventLog events,
            Transactions transactions,
            Clock clock,
            DeviceCodeRepository deviceCodes) {
        this.deviceCodes = deviceCodes;
        this.consents = consents;
        this.codes = codes;
        this.clients = clients;
        this.sessions = sessions;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
    }

    public record Listed(Consent consent, String clientName) {}

    public Page<Listed> list(User user, PageRequest page) {
        return consents.page(user.appId(), user.id(), page)
                .map(consent -> new Listed(
                        new Consent(consent.clientId(), Audience.withoutMarks(consent.scopes()), consent.createdAt()),
                        clients.get(user.appId(), consent.clientId())
                                .map(Client::displayName)
                                .orElse(consent.clientId().value())));
    }

    /** Also ends the client's tokens for this user, and its codes that are still on their way. */
    public void revoke(User user, ClientId client, Caller caller) {
        transactions.run(() -> {
            if (!consents.delete(user.appId(), user.id(), client)) {
                throw Refusal.notFound("consent");
            }
            codes.deleteOf(user.appId(), user.id(), client);
            deviceCodes.deleteApproved(user.appId(), user.id(), client);
            sessions.endGrants(user, client);
            events.record(user.appId(), EventType.CONSENT_REVOKED, EventData.of(user.id(), client), caller);
        });
    }

    boolean covers(User user, Client client, Scopes scopes) {
        return consents.find(user.appId(), user.id(), client.id())
                .filter(consent -> consent.scopes().containsAll(scopes))
                .isPresent();
    }

    void grant(User user, Client client, Scopes scopes, Caller caller) {
        consents.add(user.appId(), user.id(), new Consent(client.id(), scopes, clock.instant()));
        events.record(user.appId(), EventType.CONSENT_GRANTED, EventData.of(user.id(), client.id()), caller);
    }
}
