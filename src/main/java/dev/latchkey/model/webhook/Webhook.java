package dev.latchkey.model.webhook;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.WebhookId;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.text.InvalidValue;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** An endpoint of the tenant's that is told of events. */
public record Webhook(WebhookId id, AppId appId, Subscription subscription, Sealed secrets, Instant createdAt) {
    @Schema(name = "WebhookSubscription")
    public record Subscription(@NotNull WebUrl url, List<EventPattern> events, boolean enabled) {
        /** The URL is required, so this one is never used. */
        public static final Subscription DEFAULTS =
                new Subscription(new WebUrl("https://example.invalid"), List.of(), true);

        public Subscription {
            events = events.isEmpty() ? List.of(EventPattern.ALL) : InvalidValue.distinct("events", events, 100);
        }
    }

    public Webhook with(Subscription changed) {
        return new Webhook(id, appId, changed, secrets, createdAt);
    }
}
