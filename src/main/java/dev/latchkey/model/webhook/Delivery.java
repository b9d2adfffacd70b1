package dev.latchkey.model.webhook;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.DeliveryId;
import dev.latchkey.model.id.EventId;
import dev.latchkey.model.id.WebhookId;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.text.WireName;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * One event on its way to one webhook, and how its last try went. Its id is the webhook-id header of every try.
 *
 * @param error why the last try got no reply
 */
public record Delivery(
        DeliveryId id,
        WebhookId webhookId,
        EventId eventId,
        EventType eventType,
        @JsonIgnore Sealed payload,
        Status status,
        int attempts,
        @Nullable Integer responseStatus,
        @Nullable String error,
        @Nullable Instant lastAttemptAt,
        Instant createdAt) {
    @Schema(name = "DeliveryStatus")
    public enum Status implements WireName {
        PENDING,
        DELIVERED,
        FAILED
    }
}
