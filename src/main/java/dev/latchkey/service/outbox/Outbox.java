package dev.latchkey.service.outbox;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.outbox.QueuePath;
import dev.latchkey.model.outbox.Route;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.provider.cache.Broadcasts;
import dev.latchkey.provider.database.OutboxHoldRepository;
import dev.latchkey.provider.database.OutboxRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.encryption.DataKeys;
import dev.latchkey.provider.encryption.SealedAs;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/** Queues work that must happen if, and only if, the caller's transaction commits. */
@Singleton
public class Outbox {
    /** The messages that an Account queues within this time share one notice. */
    private static final Executor SHORTLY = CompletableFuture.delayedExecutor(5, TimeUnit.MILLISECONDS, Runnable::run);

    private final OutboxRepository messages;
    private final OutboxHoldRepository holds;
    private final Backlogs backlogs;
    private final DataKeys dataKeys;
    private final Transactions transactions;
    private final Broadcasts broadcasts;
    private final Clock clock;
    private final Set<QueuePath> toAnnounce = ConcurrentHashMap.newKeySet();

    Outbox(
            OutboxRepository messages,
            OutboxHoldRepository holds,
            Backlogs backlogs,
            DataKeys dataKeys,
            Transactions transactions,
            Broadcasts broadcasts,
            Clock clock) {
        this.messages = messages;
        this.holds = holds;
        this.backlogs = backlogs;
        this.dataKeys = dataKeys;
        this.transactions = transactions;
        this.broadcasts = broadcasts;
        this.clock = clock;
    }

    public void add(AppId app, MessageKind kind, Object payload) {
        add(Route.of(kind, app), payload);
    }

    /** The target is the tenant's endpoint that the message goes to, which may be slow. */
    public void add(AppId app, MessageKind kind, TextValue target, Object payload) {
        add(Route.toEndpoint(kind, app, target), payload);
    }

    /** It takes every message. A caller that may turn one away asks {@link #isFull} first. */
    public void add(Route route, Object payload) {
        MessageId id = MessageId.random();
        Sealed ciphertext = dataKeys.of(route.app()).seal(Json.write(payload), SealedAs.OUTBOX_PAYLOAD, id.value());
        transactions.run(() -> {
            QueuePath queue = messages.insert(route, id, ciphertext, clock.instant());
            transactions.afterCommit(() -> announce(queue.upTo(QueuePath.Level.ACCOUNT)));
            transactions.afterCommit(backlogs.adding(route));
        });
    }

    public boolean isFull(Route route) {
        return backlogs.isFull(route);
    }

    /** For a call that does nothing but queue a message, and so can be refused. Call it outside a transaction. */
    public void requireRoom(Route route) {
        backlogs.requireRoom(route);
    }

    /** Has an endpoint that is on hold tried at once, as its owner may have mended it. */
    public void probeNow(Route route) {
        holds.probeNow(route, clock.instant());
    }

    private void announce(QueuePath account) {
        if (toAnnounce.add(account)) {
            SHORTLY.execute(() -> {
                toAnnounce.remove(account);
                broadcasts.publish(Broadcasts.Channel.OUTBOX, account.value());
            });
        }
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
