package dev.latchkey.service.webhook;

import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.WebhookId;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.provider.database.DeliveryRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.outbox.Backlogs;
import dev.latchkey.service.quota.QuotaMeter;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;

/** Tells a tenant how many deliveries are waiting, and when an endpoint has too many. */
@Singleton
class DeliveryQuota implements QuotaMeter {
    private static final Duration BETWEEN_EVENTS = Duration.ofDays(1);

    private final Backlogs backlogs;
    private final DeliveryRepository deliveries;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;

    DeliveryQuota(
            Backlogs backlogs, DeliveryRepository deliveries, EventLog events, Transactions transactions, Clock clock) {
        this.backlogs = backlogs;
        this.deliveries = deliveries;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
    }

    @Override
    public AccountQuota quota() {
        return AccountQuota.WAITING_DELIVERIES;
    }

    @Override
    public long used(AccountId account) {
        return backlogs.waiting(MessageKind.WEBHOOK, account);
    }

    void reportOverflow(AppId app, WebhookId webhook) {
        Instant now = clock.instant();
        transactions.run(() -> {
            if (deliveries.noteOverflow(app, webhook, now, now.minus(BETWEEN_EVENTS))) {
                events.record(
                        app,
                        EventType.WEBHOOK_OVERFLOWED,
                        EventData.target(webhook).because(quota()),
                        Caller.SYSTEM);
            }
        });
    }
}
