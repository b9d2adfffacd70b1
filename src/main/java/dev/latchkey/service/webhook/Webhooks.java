package dev.latchkey.service.webhook;

import dev.latchkey.model.app.App;
import dev.latchkey.model.cleanup.CleanupKind;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.DeliveryId;
import dev.latchkey.model.id.WebhookId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.outbox.Route;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.webhook.Delivery;
import dev.latchkey.model.webhook.Webhook;
import dev.latchkey.model.webhook.WebhookSecrets;
import dev.latchkey.provider.database.DeliveryRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.database.WebhookRepository;
import dev.latchkey.provider.encryption.DataKeys;
import dev.latchkey.provider.encryption.SealedAs;
import dev.latchkey.provider.outbound.Outbound;
import dev.latchkey.service.cleanup.Cleanups;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.event.WebhookQueue;
import dev.latchkey.service.outbox.Outbox;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a tenant does to the webhooks of an App. */
@Singleton
public class Webhooks {
    private static final int MAX_PER_APP = 20;

    private final WebhookRepository webhooks;
    private final DeliveryRepository deliveries;
    private final WebhookQueue queue;
    private final Outbox outbox;
    private final DataKeys dataKeys;
    private final Outbound outbound;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;
    private final Cleanups cleanups;

    Webhooks(
            WebhookRepository webhooks,
            DeliveryRepository deliveries,
            WebhookQueue queue,
            Outbox outbox,
            DataKeys dataKeys,
            Outbound outbound,
            EventLog events,
            Transactions transactions,
            Clock clock,
            Cleanups cleanups) {
        this.cleanups = cleanups;
        this.webhooks = webhooks;
        this.deliveries = deliveries;
        this.queue = queue;
        this.outbox = outbox;
        this.dataKeys = dataKeys;
        this.outbound = outbound;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
    }

    public record WithSecret(Webhook webhook, Secret secret) {}

    public WithSecret create(App app, Webhook.Subscription subscription, Caller caller) {
        outbound.requireCallable("url", subscription.url());
        if (list(app, new PageRequest(MAX_PER_APP, null)).data().size() == MAX_PER_APP) {
            throw Refusal.of(Problem.LIMIT_REACHED);
        }
        WebhookId id = WebhookId.random();
        WebhookSecrets secrets = WebhookSecrets.generate();
        Webhook webhook = new Webhook(id, app.id(), subscription, seal(app, id, secrets), clock.instant());
        return new WithSecret(
                transactions.get(() -> save(webhook, EventType.WEBHOOK_CREATED, caller)), secrets.current());
    }

    public Page<Webhook> list(App app, PageRequest page) {
        return webhooks.page(app.id(), page);
    }

    public Webhook get(App app, WebhookId id) {
        return webhooks.find(app.id(), id).orElseThrow(() -> Refusal.notFound("webhook"));
    }

    public Webhook update(AppId app, WebhookId id, UnaryOperator<Webhook.Subscription> change, Caller caller) {
        return transactions.get(() -> {
            Webhook before = lock(app, id);
            Webhook.Subscription after = change.apply(before.subscription());
            if (!after.url().equals(before.subscription().url())) {
                outbound.requireCallable("url", after.url());
            }
            outbox.probeNow(WebhookQueue.routeOf(app, id));
            return save(before.with(after), EventType.WEBHOOK_UPDATED, caller);
        });
    }

    /** Deliveries carry both signatures during the overlap. */
    public WithSecret rotateSecret(App app, WebhookId id, Duration overlap, Caller caller) {
        return transactions.get(() -> {
            Webhook before = lock(app.id(), id);
            WebhookSecrets secrets = secretsOf(before).rotated(clock.instant().plus(overlap));
            return new WithSecret(
                    save(
                            new Webhook(
                                    id, app.id(), before.subscription(), seal(app, id, secrets), before.createdAt()),
                            EventType.WEBHOOK_ROTATED,
                            caller),
                    secrets.current());
        });
    }

    public void delete(App app, WebhookId id, Caller caller) {
        transactions.run(() -> {
            if (!webhooks.detach(app.id(), id)) {
                throw Refusal.notFound("webhook");
            }
            cleanups.add(app.id(), CleanupKind.WEBHOOK, id);
            events.record(app.id(), EventType.WEBHOOK_DELETED, EventData.target(id), caller);
        });
    }

    public Page<Delivery> deliveries(App app, WebhookId id, Delivery.@Nullable Status status, PageRequest page) {
        return deliveries.page(get(app, id), status, page);
    }

    public Delivery delivery(App app, WebhookId webhook, DeliveryId id) {
        return deliveries
                .find(app.id(), id)
                .filter(found -> found.webhookId().equals(webhook)
                        && webhooks.find(app.id(), webhook).isPresent())
                .orElseThrow(() -> Refusal.notFound("delivery"));
    }

    /** Sends the same payload under the same id, and tries for three days again. */
    public Delivery replay(App app, WebhookId webhook, DeliveryId id) {
        delivery(app, webhook, id);
        Route route = WebhookQueue.routeOf(app.id(), webhook);
        outbox.probeNow(route);
        outbox.requireRoom(route);
        return transactions.get(() -> {
            if (!get(app, webhook).subscription().enabled()) {
                throw Refusal.of(Problem.CONFLICT, "The webhook is switched off. Enable it first.");
            }
            deliveries.setStatus(app.id(), id, Delivery.Status.PENDING);
            queue.send(app.id(), webhook, id);
            return delivery(app, webhook, id);
        });
    }

    public String payloadOf(AppId app, Delivery delivery) {
        return dataKeys.of(app)
                .open(
                        delivery.payload(),
                        SealedAs.WEBHOOK_PAYLOAD,
                        delivery.id().value());
    }

    WebhookSecrets secretsOf(Webhook webhook) {
        return Json.read(
                dataKeys.of(webhook.appId())
                        .open(
                                webhook.secrets(),
                                SealedAs.WEBHOOK_SECRETS,
                                webhook.id().value()),
                WebhookSecrets.class);
    }

    private Sealed seal(App app, WebhookId id, WebhookSecrets secrets) {
        return dataKeys.of(app.id()).seal(Json.write(secrets), SealedAs.WEBHOOK_SECRETS, id.value());
    }

    private Webhook lock(AppId app, WebhookId id) {
        return webhooks.lock(app, id).orElseThrow(() -> Refusal.notFound("webhook"));
    }

    /** The event comes first, so that a new webhook is not told of itself before the tenant has its secret. */
    private Webhook save(Webhook webhook, EventType change, Caller caller) {
        events.record(webhook.appId(), change, EventData.target(webhook.id()), caller);
        webhooks.save(webhook);
        return webhook;
    }
}
