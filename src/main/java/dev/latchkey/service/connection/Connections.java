package dev.latchkey.service.connection;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.config.Settings;
import dev.latchkey.model.account.Manager;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.social.Connection;
import dev.latchkey.model.social.ProviderName;
import dev.latchkey.model.social.Vendor;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.provider.database.ConnectionRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.encryption.DataKeys;
import dev.latchkey.provider.encryption.SealedAs;
import dev.latchkey.provider.outbound.Outbound;
import dev.latchkey.provider.social.SocialProviders;
import dev.latchkey.service.event.EventLog;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The social providers of an App. Those of the platform App come from the operator's settings. */
@Singleton
public class Connections {
    private static final int MAX_PER_APP = 20;

    private final ConnectionRepository connections;
    private final SocialProviders providers;
    private final Outbound outbound;
    private final DataKeys dataKeys;
    private final EventLog events;
    private final Transactions transactions;
    private final Settings settings;
    private final PublicUrl publicUrl;
    private final Clock clock;
    private final ProviderTrust trust;

    Connections(
            ConnectionRepository connections,
            SocialProviders providers,
            Outbound outbound,
            DataKeys dataKeys,
            EventLog events,
            Transactions transactions,
            Settings settings,
            PublicUrl publicUrl,
            Clock clock,
            ProviderTrust trust) {
        this.connections = connections;
        this.providers = providers;
        this.outbound = outbound;
        this.dataKeys = dataKeys;
        this.events = events;
        this.transactions = transactions;
        this.settings = settings;
        this.publicUrl = publicUrl;
        this.clock = clock;
        this.trust = trust;
    }

    public List<Connection> all(App app) {
        if (!app.id().isPlatform()) {
            return connections.all(app.id());
        }
        return settings.social().platform().entrySet().stream()
                .map(entry -> new Connection(
                        new ProviderName(entry.getKey().wireName()),
                        entry.getValue().settings()))
                .toList();
    }

    public List<Connection> offered(App app) {
        return all(app).stream()
                .filter(connection -> connection.settings().enabled())
                .toList();
    }

    public Connection get(App app, ProviderName name) {
        return find(all(app), name).orElseThrow(() -> Refusal.notFound("provider"));
    }

    /** What to enter in the provider's console. */
    public String redirectUri(App app, ProviderName name) {
        return publicUrl.issuer(app.id()) + "/social/" + name.value() + "/callback";
    }

    /** Whether putting it would let someone new speak for the App's users. */
    public boolean widensTrust(Manager manager, App app, Connection asked) {
        Connection before = find(all(app), asked.name()).orElse(null);
        return trust.widening(app, trust.withDefault(manager, asked, before), before)
                .isPresent();
    }

    /** Without a secret, the stored one is kept, but only for the issuer that it was given for. */
    public Connection put(Manager manager, App app, Connection connection, @Nullable Secret given, Caller caller) {
        ProviderName name = connection.name();
        WebUrl issuer = connection.settings().issuer();
        List<Connection> existing = all(app);
        Optional<Connection> before = find(existing, name);
        trust.requireEntitled(
                manager, app, trust.withDefault(manager, connection, before.orElse(null)), before.orElse(null));
        if (given == null
                && before.filter(old -> Objects.equals(old.settings().issuer(), issuer))
                        .isEmpty()) {
            throw Refusal.invalid(
                    name.vendor().filter(Vendor.APPLE::equals).isPresent() ? "private_key" : "client_secret",
                    "is required");
        }
        if (before.isEmpty() && existing.size() >= MAX_PER_APP) {
            throw Refusal.of(Problem.LIMIT_REACHED);
        }
        Secret secret = given == null ? secretOf(app, name) : new Secret(TypedText.trim(given.value()));
        if (secret.value().isEmpty()) {
            throw Refusal.invalid("client_secret", "must not be blank");
        }
        providers.check(connection, secret);
        if (issuer != null) {
            outbound.requireCallable("issuer", issuer);
        }
        return transactions.get(() -> {
            // Judged again, against what is stored now.
            Connection stored = connections.lock(app.id(), name).orElse(null);
            Connection after = trust.withDefault(manager, connection, stored);
            trust.requireEntitled(manager, app, after, stored);
            connections.put(
                    app.id(),
                    after,
                    dataKeys.of(app.id()).seal(secret.value(), SealedAs.PROVIDER_SECRET, name.value()),
                    clock.instant());
            events.record(app.id(), EventType.PROVIDER_UPDATED, EventData.target(name), caller);
            return after;
        });
    }

    /** Users' identities stay, and work again if the provider is set up again. */
    public void delete(App app, ProviderName name, Caller caller) {
        transactions.run(() -> {
            if (!connections.delete(app.id(), name)) {
                throw Refusal.notFound("provider");
            }
            events.record(app.id(), EventType.PROVIDER_DELETED, EventData.target(name), caller);
        });
    }

    public Secret secretOf(App app, ProviderName name) {
        if (app.id().isPlatform()) {
            return name.vendor()
                    .map(settings.social().platform()::get)
                    .orElseThrow(() -> Refusal.notFound("provider"))
                    .secret();
        }
        Sealed stored = connections.secretOf(app.id(), name).orElseThrow(() -> Refusal.notFound("provider"));
        return new Secret(dataKeys.of(app.id()).open(stored, SealedAs.PROVIDER_SECRET, name.value()));
    }

    private static Optional<Connection> find(List<Connection> among, ProviderName name) {
        return among.stream()
                .filter(connection -> connection.name().equals(name))
                .findFirst();
    }
}
