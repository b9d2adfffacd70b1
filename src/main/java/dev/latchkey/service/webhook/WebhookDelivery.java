package dev.latchkey.service.webhook;

import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.DeliveryId;
import dev.latchkey.model.id.WebhookId;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.webhook.Delivery;
import dev.latchkey.model.webhook.Webhook;
import dev.latchkey.provider.database.DeliveryRepository;
import dev.latchkey.provider.database.WebhookRepository;
import dev.latchkey.provider.outbound.Outbound;
import dev.latchkey.provider.outbound.OutboundFailure;
import dev.latchkey.provider.outbound.OutboundReply;
import dev.latchkey.provider.outbound.SignedRequests;
import dev.latchkey.service.outbox.FailedTry;
import dev.latchkey.service.outbox.MessageHandler;
import dev.latchkey.service.outbox.Outbox;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;

/** Sends the deliveries that wait in the outbox, and logs each try. */
@Singleton
class WebhookDelivery implements MessageHandler {
    /** By the specification, the receiver's way to say that it wants no more. */
    private static final int GONE = 410;

    private static final String NEVER_TRIED =
            "It was not sent, since the endpoint was failing or paused for three days.";

    private final Outbox outbox;
    private final Webhooks webhooks;
    private final WebhookRepository endpoints;
    private final DeliveryRepository deliveries;
    private final DeliveryQuota quota;
    private final Outbound outbound;
    private final Clock clock;

    WebhookDelivery(
            Outbox outbox,
            Webhooks webhooks,
            WebhookRepository endpoints,
            DeliveryRepository deliveries,
            DeliveryQuota quota,
            Outbound outbound,
            Clock clock) {
        this.outbox = outbox;
        this.webhooks = webhooks;
        this.endpoints = endpoints;
        this.deliveries = deliveries;
        this.quota = quota;
        this.outbound = outbound;
        this.clock = clock;
    }

    @Override
    public MessageKind kind() {
        return MessageKind.WEBHOOK;
    }

    @Override
    public int threads() {
        return 128;
    }

    @Override
    public Duration patience() {
        return Duration.ofDays(3);
    }

    @Override
    public void handle(OutboxMessage message) {
        AppId app = message.appId();
        deliveries
                .find(app, outbox.payloadOf(message, DeliveryId.class))
                .filter(delivery -> delivery.status() == Delivery.Status.PENDING)
                .ifPresent(delivery -> endpoints
                        .find(app, delivery.webhookId())
                        .ifPresentOrElse(webhook -> send(webhook, delivery), () -> markFailed(message)));
    }

    @Override
    public void giveUp(OutboxMessage message, FailedTry last) {
        markFailed(message);
    }

    @Override
    public void overflows(AppId app, String target) {
        quota.reportOverflow(app, new WebhookId(target));
    }

    private void markFailed(OutboxMessage message) {
        deliveries.fail(message.appId(), outbox.payloadOf(message, DeliveryId.class), NEVER_TRIED);
    }

    private void send(Webhook webhook, Delivery delivery) {
        if (!webhook.subscription().enabled()) {
            throw FailedTry.temporary("the webhook is paused", null);
        }
        AppId app = webhook.appId();
        Instant now = clock.instant();
        OutboundReply reply;
        try {
            reply = outbound.deliver(
                    Owner.current(),
                    SignedRequests.post(
                            webhook.subscription().url(),
                            delivery.id(),
                            webhooks.payloadOf(app, delivery),
                            webhooks.secretsOf(webhook),
                            now));
        } catch (OutboundFailure failure) {
            deliveries.recordTry(app, delivery.id(), Delivery.Status.PENDING, null, failure.getMessage(), now);
            throw FailedTry.temporary(failure.reason(), null);
        }
        boolean gone = reply.status() == GONE;
        deliveries.recordTry(
                app,
                delivery.id(),
                reply.isSuccess() ? Delivery.Status.DELIVERED : gone ? Delivery.Status.FAILED : Delivery.Status.PENDING,
                reply.status(),
                null,
                now);
        if (gone) {
            webhooks.update(
                    app, webhook.id(), old -> new Webhook.Subscription(old.url(), old.events(), false), Caller.SYSTEM);
            throw FailedTry.permanent(null, "the endpoint answered 410, so its webhook is switched off");
        } else if (!reply.isSuccess()) {
            throw FailedTry.temporary("the endpoint answered " + reply.status(), reply.retryAt(clock.instant()));
        }
    }
}
