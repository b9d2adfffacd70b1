package dev.latchkey.service.event;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.event.Event;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.DeliveryId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.id.WebhookId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.Route;
import dev.latchkey.model.user.UserView;
import dev.latchkey.provider.database.DeliveryRepository;
import dev.latchkey.provider.database.OrganizationRepository;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.provider.encryption.DataKeys;
import dev.latchkey.provider.encryption.SealedAs;
import dev.latchkey.service.outbox.Outbox;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Turns an event into deliveries, in its own transaction. The payload is fixed now, so a late try tells what was true then. */
@Singleton
public class WebhookQueue {
    private static final Duration LOG_LIFE = Duration.ofDays(30);
    private static final String OVER_QUOTA =
            "It was not sent, since too many deliveries were waiting (quota_exceeded).";

    private final DeliveryRepository deliveries;
    private final UserRepository users;
    private final OrganizationRepository organizations;
    private final DataKeys dataKeys;
    private final Outbox outbox;

    WebhookQueue(
            DeliveryRepository deliveries,
            UserRepository users,
            OrganizationRepository organizations,
            DataKeys dataKeys,
            Outbox outbox) {
        this.deliveries = deliveries;
        this.users = users;
        this.organizations = organizations;
        this.dataKeys = dataKeys;
        this.outbox = outbox;
    }

    private record Payload(EventType type, Instant timestamp, ObjectNode data) {}

    public void send(AppId app, WebhookId webhook, DeliveryId delivery) {
        outbox.add(routeOf(app, webhook), delivery);
    }

    public static Route routeOf(AppId app, WebhookId webhook) {
        return Route.toEndpoint(MessageKind.WEBHOOK, app, webhook);
    }

    void add(Event event, List<WebhookId> webhooks) {
        if (webhooks.isEmpty()) {
            return;
        }
        String payload = Json.write(new Payload(event.type(), event.createdAt(), dataOf(event)));
        for (WebhookId webhook : webhooks) {
            DeliveryId id = DeliveryId.random();
            deliveries.insert(
                    event,
                    webhook,
                    id,
                    dataKeys.of(event.appId()).seal(payload, SealedAs.WEBHOOK_PAYLOAD, id.value()),
                    event.createdAt().plus(LOG_LIFE));
            // The change that made the event must go through, so the delivery stays in the log, to be replayed.
            if (outbox.isFull(routeOf(event.appId(), webhook))) {
                deliveries.fail(event.appId(), id, OVER_QUOTA);
            } else {
                send(event.appId(), webhook, id);
            }
        }
    }

    private ObjectNode dataOf(Event event) {
        EventData about = event.data();
        ObjectNode data = Json.tree(about).without("target_id");
        String type = event.type().wireName();
        UserId user = about.userId();
        if (user != null && type.startsWith("user.")) {
            // Reading the user for a failed sign-in would make its timing tell that there is one.
            if (event.type() != EventType.USER_SIGN_IN_FAILED && event.type() != EventType.USER_DELETED) {
                users.find(event.appId(), user).ifPresent(found -> data.setAll(Json.tree(UserView.of(found))));
            }
            return data.put("id", user.value());
        }
        if (type.startsWith("organization.")) {
            organizations
                    .find(event.appId(), new OrganizationId(requireNonNull(about.targetId())))
                    .ifPresent(
                            found -> data.setAll(Json.tree(found.details()).<ObjectNode>without("private_metadata")));
        }
        return about.targetId() == null ? data : data.put("id", about.targetId());
    }
}
