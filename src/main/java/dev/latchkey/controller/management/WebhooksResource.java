package dev.latchkey.controller.management;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.JsonBody;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.id.DeliveryId;
import dev.latchkey.model.id.WebhookId;
import dev.latchkey.model.json.Patch;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.webhook.Delivery;
import dev.latchkey.model.webhook.Webhook;
import dev.latchkey.service.webhook.Webhooks;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/v1/apps/{app}/webhooks")
@Tag(name = "Webhooks")
@Consumes(MediaType.APPLICATION_JSON)
@SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.WEBHOOKS_WRITE)
public class WebhooksResource {
    private final Call call;
    private final Webhooks webhooks;
    private final Sudo sudo;

    WebhooksResource(Call call, Webhooks webhooks, Sudo sudo) {
        this.call = call;
        this.webhooks = webhooks;
        this.sudo = sudo;
    }

    @Schema(name = "Webhook")
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record WebhookView(
            WebhookId id,
            @JsonUnwrapped Webhook.Subscription subscription,
            @Nullable Secret secret,
            Instant createdAt) {
        static WebhookView of(Webhook webhook) {
            return new WebhookView(webhook.id(), webhook.subscription(), null, webhook.createdAt());
        }

        static WebhookView withSecret(Webhooks.WithSecret made) {
            return new WebhookView(
                    made.webhook().id(),
                    made.webhook().subscription(),
                    made.secret(),
                    made.webhook().createdAt());
        }
    }

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Add a webhook; its secret is shown this once")
    public WebhookView createWebhook(
            @RequestBody(content = @Content(schema = @Schema(allOf = Webhook.Subscription.class))) JsonBody body) {
        Webhook.Subscription subscription = body.take(Webhook.Subscription.class, Webhook.Subscription.DEFAULTS);
        body.requireNoOtherFields();
        return WebhookView.withSecret(sudo.run(
                SensitiveAction.WEBHOOK, () -> webhooks.create(call.managedApp(), subscription, call.caller())));
    }

    @GET
    @Operation(summary = "List webhooks")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.WEBHOOKS_READ)
    public Page<WebhookView> listWebhooks(@BeanParam Paging paging) {
        return webhooks.list(call.managedApp(), paging.request()).map(WebhookView::of);
    }

    @GET
    @Path("/{webhook}")
    @Operation(summary = "Read a webhook")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.WEBHOOKS_READ)
    public WebhookView getWebhook(@RestPath WebhookId webhook) {
        return WebhookView.of(webhooks.get(call.managedApp(), webhook));
    }

    @PATCH
    @Path("/{webhook}")
    @Operation(summary = "Change a webhook, or switch it on or off")
    public WebhookView updateWebhook(
            @RestPath WebhookId webhook,
            @RequestBody(content = @Content(schema = @Schema(allOf = Webhook.Subscription.class))) JsonBody body) {
        Patch<Webhook.Subscription> patch = body.takePatch(Webhook.Subscription.class, Webhook.Subscription.DEFAULTS);
        body.requireNoOtherFields();
        Webhook.Subscription before = webhooks.get(call.managedApp(), webhook).subscription();
        return WebhookView.of(sudo.run(
                SensitiveAction.ofChange(before, patch.applyTo(before)),
                () -> webhooks.update(call.managedApp().id(), webhook, patch::applyTo, call.caller())));
    }

    @POST
    @Path("/{webhook}/secrets")
    @ResponseStatus(201)
    @Operation(summary = "Replace the secret; the old one also signs for a day, or for the overlap given")
    public WebhookView rotateWebhookSecret(
            @RestPath WebhookId webhook, @RequestBody(required = false) SecretRotation rotation) {
        return WebhookView.withSecret(sudo.run(
                SensitiveAction.WEBHOOK,
                () -> webhooks.rotateSecret(
                        call.managedApp(), webhook, rotation.overlapOr(Duration.ofDays(1)), call.caller())));
    }

    @DELETE
    @Path("/{webhook}")
    @Operation(summary = "Delete a webhook and its deliveries")
    public void deleteWebhook(@RestPath WebhookId webhook) {
        webhooks.delete(call.managedApp(), webhook, call.caller());
    }

    @GET
    @Path("/{webhook}/deliveries")
    @Operation(summary = "List the deliveries of the last 30 days")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.WEBHOOKS_READ)
    public Page<Delivery> listDeliveries(
            @RestPath WebhookId webhook, @RestQuery @Nullable String status, @BeanParam Paging paging) {
        return webhooks.deliveries(
                call.managedApp(),
                webhook,
                Paging.value("status", status, name -> WireName.parse(Delivery.Status.class, name)),
                paging.request());
    }

    @POST
    @Path("/{webhook}/deliveries/{delivery}/replay")
    @ResponseStatus(202)
    @Operation(summary = "Send a delivery again")
    public Delivery replayDelivery(@RestPath WebhookId webhook, @RestPath DeliveryId delivery) {
        return webhooks.replay(call.managedApp(), webhook, delivery);
    }
}
