package dev.latchkey.service.client;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.ClientAuthMethod;
import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.provider.database.ClientRepository;
import dev.latchkey.provider.database.RegistrationTokenRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.event.EventLog;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** RFC 7591, and the management of a registration by its own token (RFC 7592). */
@Singleton
public class DynamicRegistration {
    private final SelfDescription description;
    private final SelfDescribedClients stored;
    private final ClientRepository clients;
    private final ClientRegistry registry;
    private final RegistrationTokenRepository initialTokens;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;

    DynamicRegistration(
            SelfDescription description,
            SelfDescribedClients stored,
            ClientRepository clients,
            ClientRegistry registry,
            RegistrationTokenRepository initialTokens,
            EventLog events,
            Transactions transactions,
            Clock clock) {
        this.description = description;
        this.stored = stored;
        this.clients = clients;
        this.registry = registry;
        this.initialTokens = initialTokens;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
    }

    /** The secret is known only when it has just been made. */
    public record Registered(Client client, @Nullable Secret secret, Secret token) {}

    public Registered register(App app, ObjectNode document, @Nullable Secret initialToken, Caller caller) {
        if (initialToken == null && !app.settings().dynamicRegistration()) {
            throw Refusal.of(Problem.INVALID_TOKEN, "This App takes registrations only with an initial access token.");
        }
        ClientSettings settings = description.read(app, document, ClientAuthMethod.CLIENT_SECRET_BASIC);
        if (initialToken == null) {
            stored.takeAllowance(app, caller);
        }
        Secret token = Secret.generate("lkr_");
        return transactions.get(() -> {
            if (initialToken != null && !initialTokens.spend(app.id(), initialToken.digest(), clock.instant())) {
                throw Refusal.of(Problem.INVALID_TOKEN);
            }
            ClientRegistry.WithSecret made =
                    stored.add(app, ClientId.random(), settings, Client.Source.REGISTRATION, caller);
            clients.setRegistrationToken(made.client(), token.digest());
            return new Registered(made.client(), settings.usesSecret() ? made.secret() : null, token);
        });
    }

    /** RFC 7592 section 2.1: a client that does not exist is refused like a wrong token. */
    public Registered read(App app, ClientId id, Secret token) {
        return new Registered(
                clients.findRegistered(app.id(), id, token.digest())
                        .orElseThrow(() -> Refusal.of(Problem.INVALID_TOKEN)),
                null,
                token);
    }

    /** RFC 7592 section 2.2 */
    public Registered replace(App app, ClientId id, Secret token, ObjectNode document, Caller caller) {
        return transactions.get(() -> {
            Client before = read(app, id, token).client();
            if (!document.path("client_id").asText().equals(id.value())) {
                throw new OAuthRefusal(
                        OAuthRefusal.Code.INVALID_CLIENT_METADATA, "client_id must be that of this client.");
            }
            if (document.hasNonNull("client_secret")
                    && !before.accepts(new Secret(document.path("client_secret").asText()), clock.instant())) {
                throw new OAuthRefusal(
                        OAuthRefusal.Code.INVALID_CLIENT_METADATA, "client_secret must be the one that was issued.");
            }
            Client after = stored.replace(
                    app, before, description.read(app, document, ClientAuthMethod.CLIENT_SECRET_BASIC), caller);
            boolean lacksSecret =
                    after.settings().usesSecret() && after.secrets().isEmpty();
            return new Registered(
                    after,
                    lacksSecret
                            ? registry.rotateSecret(app.id(), id, Duration.ZERO).secret()
                            : null,
                    token);
        });
    }

    public void delete(App app, ClientId id, Secret token, Caller caller) {
        transactions.run(() -> {
            registry.delete(app.id(), read(app, id, token).client().id());
            events.record(app.id(), EventType.CLIENT_DELETED, EventData.target(id), caller);
        });
    }
}
