package dev.latchkey.service.client;

import dev.latchkey.model.app.App;
import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.RegistrationTokenId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.oauth.RegistrationToken;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.provider.database.RegistrationTokenRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.event.EventLog;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;

/** Initial access tokens, with which a client can register where the App is not open to all. */
@Singleton
public class RegistrationTokens {
    private final RegistrationTokenRepository tokens;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;

    RegistrationTokens(RegistrationTokenRepository tokens, EventLog events, Transactions transactions, Clock clock) {
        this.tokens = tokens;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
    }

    public record Allowance(int uses, int seconds) {
        public static final Allowance DEFAULTS = new Allowance(1, 7 * AppSettings.DAY);

        public Allowance {
            InvalidValue.requireRange("uses", uses, 1, 10_000);
            InvalidValue.requireRange("seconds", seconds, 1, 365L * AppSettings.DAY);
        }
    }

    public record WithSecret(RegistrationToken token, Secret secret) {}

    public WithSecret create(App app, Allowance allowance, Caller caller) {
        Instant now = clock.instant();
        WithSecret made = new WithSecret(
                new RegistrationToken(
                        RegistrationTokenId.random(), allowance.uses(), now, now.plusSeconds(allowance.seconds())),
                Secret.generate("lki_"));
        transactions.run(() -> {
            tokens.insert(
                    app.id(),
                    made.token(),
                    made.secret().digest(),
                    caller.actor().credential());
            events.record(
                    app.id(),
                    EventType.REGISTRATION_TOKEN_CREATED,
                    EventData.target(made.token().id()),
                    caller);
        });
        return made;
    }

    public Page<RegistrationToken> list(App app, PageRequest page) {
        return tokens.page(app.id(), clock.instant(), page);
    }

    public RegistrationTokenId require(App app, RegistrationTokenId id) {
        if (!tokens.exists(app.id(), id)) {
            throw Refusal.notFound("registration token");
        }
        return id;
    }

    public void delete(App app, RegistrationTokenId id, Caller caller) {
        transactions.run(() -> {
            tokens.delete(app.id(), require(app, id));
            events.record(app.id(), EventType.REGISTRATION_TOKEN_DELETED, EventData.target(id), caller);
        });
    }
}
