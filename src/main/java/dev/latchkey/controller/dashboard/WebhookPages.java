package dev.latchkey.controller.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.LINES;
import static dev.latchkey.controller.dashboard.view.Input.Kind.SWITCH;
import static dev.latchkey.controller.dashboard.view.Input.Kind.TEXT;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.controller.dashboard.view.Action;
import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Cell;
import dev.latchkey.controller.dashboard.view.Facts;
import dev.latchkey.controller.dashboard.view.Snippet;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.DeliveryId;
import dev.latchkey.model.id.WebhookId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.json.Patch;
import dev.latchkey.model.webhook.Delivery;
import dev.latchkey.model.webhook.Webhook;
import dev.latchkey.service.webhook.Webhooks;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

@Singleton
class WebhookPages implements Routes.Area {
    private static final String LIST = "/apps/{app}/webhooks";
    private static final String ONE = LIST + "/{webhook}";
    private static final Inputs SUBSCRIPTION = Inputs.of(
            TEXT.of("url", "URL", "HTTPS, at a public address.").needed(),
            LINES.of(
                    "events",
                    "Events",
                    "One on each line, such as user.created, or user.* for a group. With none, all are sent."),
            SWITCH.of("enabled", "Send events to it"));

    private final Webhooks webhooks;

    WebhookPages(Webhooks webhooks) {
        this.webhooks = webhooks;
    }

    @Override
    public void addTo(Routes routes) {
        routes.page(LIST, this::list)
                .sudoForm(
                        LIST + "/new",
                        visit -> View.of(
                                "Add a webhook",
                                "",
                                Card.of(visit.editor(SUBSCRIPTION, "Add webhook", Map.of("enabled", true))),
                                Card.of(
                                        "Event types",
                                        Arrays.stream(EventType.values())
                                                .map(EventType::wireName)
                                                .sorted()
                                                .collect(joining(", ")))),
                        visit -> reveal(
                                visit,
                                visit.sudo(
                                        SensitiveAction.WEBHOOK,
                                        () -> webhooks.create(
                                                visit.app(),
                                                visit.read(SUBSCRIPTION)
                                                        .take(
                                                                Webhook.Subscription.class,
                                                                Webhook.Subscription.DEFAULTS),
                                                visit.caller()))))
                .form(ONE, this::show, this::save)
                .sudoForm(
                        ONE + "/secret",
                        visit -> visit.ask(
                                "Replace the signing secret?",
                                "You get a new secret for " + url(visit) + ".",
                                "Replace the secret",
                                Overlap.INPUT),
                        visit -> reveal(
                                visit,
                                visit.sudo(
                                        SensitiveAction.WEBHOOK,
                                        () -> webhooks.rotateSecret(
                                                visit.app(), webhook(visit).id(), Overlap.in(visit), visit.caller()))))
                .form(
                        ONE + "/delete",
                        visit -> visit.ask(
                                "Delete this webhook?",
                                "Nothing more is sent to " + url(visit) + ", and its deliveries are removed.",
                                "Delete the webhook"),
                        visit -> {
                            webhooks.delete(visit.app(), webhook(visit).id(), visit.caller());
                            return Result.deleted(visit.at("/webhooks"));
                        })
                .form(ONE + "/{delivery}", this::showDelivery, visit -> {
                    webhooks.replay(visit.app(), webhook(visit).id(), visit.id("delivery", DeliveryId::new));
                    return Result.sent(visit.above());
                });
    }

    private Result save(Visit visit) {
        Webhook webhook = webhook(visit);
        Patch<Webhook.Subscription> patch =
                visit.changes(SUBSCRIPTION).takePatch(Webhook.Subscription.class, Webhook.Subscription.DEFAULTS);
        visit.sudo(
                SensitiveAction.ofChange(webhook.subscription(), patch.applyTo(webhook.subscription())),
                () -> webhooks.update(visit.app().id(), webhook.id(), patch::applyTo, visit.caller()));
        return Result.saved(visit.here());
    }

    private View list(Visit visit) {
        return View.of(
                        "Webhooks",
                        "Signed requests to your backend when something happens.",
                        Card.of(visit.table(
                                "cursor",
                                page -> webhooks.list(visit.app(), page),
                                List.of("URL", "Events", "Status"),
                                webhook -> List.of(
                                        Cell.link(
                                                webhook.subscription().url().value(),
                                                visit.at("/webhooks", webhook.id())),
                                        Cell.of(webhook.subscription().events()),
                                        Cell.onOrOff(webhook.subscription().enabled())),
                                "Add one to hear of new users, sign-ins and memberships as they happen.")))
                .with(Action.primary("Add a webhook", visit.here() + "/new"));
    }

    private View show(Visit visit) {
        Webhook webhook = webhook(visit);
        return View.of(
                        "Webhook",
                        url(visit),
                        Card.of(
                                "Deliveries",
                                "A failed one is tried again for a day.",
                                visit.table(
                                        "cursor",
                                        page -> webhooks.deliveries(visit.app(), webhook.id(), null, page),
                                        List.of("Event", "Status", "Last reply", "Raised"),
                                        delivery -> List.of(
                                                Cell.link(
                                                        delivery.eventType().wireName(),
                                                        visit.here() + "/"
                                                                + delivery.id().value()),
                                                status(delivery),
                                                reply(delivery),
                                                Cell.time(delivery.createdAt())),
                                        "None yet. Create a user to raise an event.")),
                        Card.of("Settings", "", visit.editor(SUBSCRIPTION, "Save", webhook.subscription())))
                .with(
                        Action.danger("Delete", visit.here() + "/delete"),
                        Action.of("Replace the secret", visit.here() + "/secret"));
    }

    private View showDelivery(Visit visit) {
        Delivery delivery = webhooks.delivery(visit.app(), webhook(visit).id(), visit.id("delivery", DeliveryId::new));
        return View.of(
                delivery.eventType().wireName(),
                delivery.id().value(),
                Card.of(
                        Facts.of("Status", status(delivery))
                                .and("Tries", Cell.of(Integer.toString(delivery.attempts())))
                                .and("Last try", Cell.time(delivery.lastAttemptAt()))
                                .and("Last reply", reply(delivery)),
                        new Snippet(
                                "Payload",
                                Json.read(webhooks.payloadOf(visit.app().id(), delivery), JsonNode.class)
                                        .toPrettyString()),
                        visit.editor(Inputs.of(), "Send it again")));
    }

    private static Cell status(Delivery delivery) {
        return switch (delivery.status()) {
            case DELIVERED -> Cell.badge("Delivered", Cell.Tone.GOOD);
            case PENDING -> Cell.badge("Pending", Cell.Tone.NEUTRAL);
            case FAILED -> Cell.badge("Failed", Cell.Tone.BAD);
        };
    }

    private static Cell reply(Delivery delivery) {
        return Cell.of(
                delivery.responseStatus() == null
                        ? requireNonNullElse(delivery.error(), "")
                        : "HTTP " + delivery.responseStatus());
    }

    private static Result reveal(Visit visit, Webhooks.WithSecret made) {
        return Result.secret(visit.at("/webhooks", made.webhook().id()), "Signing secret", made.secret());
    }

    private String url(Visit visit) {
        return webhook(visit).subscription().url().value();
    }

    private Webhook webhook(Visit visit) {
        return webhooks.get(visit.app(), visit.id("webhook", WebhookId::new));
    }
}
