package dev.latchkey.provider.database;

import dev.latchkey.model.event.Event;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.DeliveryId;
import dev.latchkey.model.id.EventId;
import dev.latchkey.model.id.WebhookId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.webhook.Delivery;
import dev.latchkey.model.webhook.Webhook;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

@Singleton
public class DeliveryRepository {
    private final Sql sql;

    DeliveryRepository(Sql sql) {
        this.sql = sql;
    }

    public void insert(Event event, WebhookId webhook, DeliveryId id, Sealed payload, Instant keepUntil) {
        sql.update("""
                INSERT INTO webhook_deliveries (app_id, id, webhook_id, event_id, event_type, payload, status, created_at, expires_at)
                VALUES ($1, $2, $3, $4, $5, $6, 'pending', $7, $8)""", event.appId(), id, webhook, event.id(), event.type(), payload, event.createdAt(), keepUntil);
    }

    public Optional<Delivery> find(AppId app, DeliveryId id) {
        return sql.one(
                DeliveryRepository::delivery,
                "SELECT * FROM webhook_deliveries WHERE app_id = $1 AND id = $2",
                app,
                id);
    }

    public Page<Delivery> page(Webhook webhook, Delivery.@Nullable Status status, PageRequest request) {
        return sql.page(
                DeliveryRepository::delivery,
                "webhook_deliveries",
                Where.inApp(webhook.appId()).and("webhook_id = ?", webhook.id()).andIfGiven("status = ?", status),
                request);
    }

    public void recordTry(
            AppId app,
            DeliveryId id,
            Delivery.Status status,
            @Nullable Integer responseStatus,
            @Nullable String error,
            Instant now) {
        sql.update("""
                UPDATE webhook_deliveries SET status = $3, response_status = $4, error = $5, last_attempt_at = $6, attempts = attempts + 1
                WHERE app_id = $1 AND id = $2""", app, id, status, responseStatus, error, now);
    }

    /** The reason is for one that was never tried, and so has no result to show. */
    public void fail(AppId app, DeliveryId id, String reason) {
        sql.update("""
                UPDATE webhook_deliveries SET status = 'failed', error = CASE attempts WHEN 0 THEN $3 ELSE error END
                WHERE app_id = $1 AND id = $2""", app, id, reason);
    }

    /** False if it has been noted since the given time. */
    public boolean noteOverflow(AppId app, WebhookId webhook, Instant now, Instant unlessSince) {
        return 1 == sql.update("""
                UPDATE webhooks SET overflowed_at = $3
                WHERE app_id = $1 AND id = $2 AND (overflowed_at IS NULL OR overflowed_at < $4)""", app, webhook, now, unlessSince);
    }

    public void setStatus(AppId app, DeliveryId id, Delivery.Status status) {
        sql.update(
                "UPDATE webhook_deliveries SET status = $3, error = CASE WHEN attempts > 0 THEN error END WHERE app_id = $1 AND id = $2",
                app,
                id,
                status);
    }

    private static Delivery delivery(Columns row) {
        return new Delivery(
                row.value("id", DeliveryId::new),
                row.value("webhook_id", WebhookId::new),
                row.value("event_id", EventId::new),
                row.constant("event_type", EventType.class),
                row.value("payload", Sealed::new),
                row.constant("status", Delivery.Status.class),
                row.integer("attempts"),
                row.isNull("response_status") ? null : row.integer("response_status"),
                row.optional("error", text -> text),
                row.optionalTime("last_attempt_at"),
                row.time("created_at"));
    }
}
