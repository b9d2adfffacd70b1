package dev.latchkey.service.outbox;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.provider.cache.Broadcasts;
import dev.latchkey.provider.database.OutboxRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.encryption.DataKeys;
import dev.latchkey.provider.encryption.SealedAs;
import jakarta.inject.Singleton;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** Queues work that must happen if, and only if, the caller's transaction commits. */
@Singleton
public class Outbox {
    private final OutboxRepository messages;
    private final DataKeys dataKeys;
    private final Transactions transactions;
    private final Broadcasts broadcasts;
    private final Clock clock;

    Outbox(
            OutboxRepository messages,
            DataKeys dataKeys,
            Transactions transactions,
            Broadcasts broadcasts,
            Clock clock) {
        this.messages = messages;
        this.dataKeys = dataKeys;
        this.transactions = transactions;
        this.broadcasts = broadcasts;
        this.clock = clock;
    }

    public void add(AppId app, MessageKind kind, Object payload) {
        add(app, kind, null, payload);
    }

    /** The target is the tenant's endpoint that the message goes to, which may be slow. */
    public void add(AppId app, MessageKind kind, @Nullable TextValue target, Object payload) {
        MessageId id = MessageId.random();
        Sealed ciphertext = dataKeys.of(app).seal(Json.write(payload), SealedAs.OUTBOX_PAYLOAD, id.value());
        transactions.run(() -> {
            messages.insert(app, id, kind, target, ciphertext, clock.instant());
            transactions.afterCommit(() -> broadcasts.publish(Broadcasts.Channel.OUTBOX, kind.wireName()));
        });
    }

    public <T> T payloadOf(OutboxMessage message, Class<T> type) {
        return Json.read(
                dataKeys.of(message.appId())
                        .open(
                                message.payload(),
                                SealedAs.OUTBOX_PAYLOAD,
                                message.id().value()),
                type);
    }
}
