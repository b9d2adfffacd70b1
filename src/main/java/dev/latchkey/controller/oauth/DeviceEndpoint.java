package dev.latchkey.controller.oauth;

import dev.latchkey.model.Futures;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.service.client.ApiResources;
import dev.latchkey.service.oauth.DeviceGrant;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;

@Path("/apps/{app}/oauth2/device")
@Tag(name = "OAuth")
public class DeviceEndpoint {
    private final ClientCalls calls;
    private final ApiResources resources;
    private final DeviceGrant device;

    public DeviceEndpoint(ClientCalls calls, ApiResources resources, DeviceGrant device) {
        this.calls = calls;
        this.resources = resources;
        this.device = device;
    }

    /** The form's fields, for the OpenAPI document. */
    record DeviceForm(String clientId, String clientSecret, String scope, String resource) {}

    @POST
    @Produces(MediaType.APPLICATION_JSON)
    @Operation(summary = "Get a code for a user to enter elsewhere (RFC 8628)")
    @RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_FORM_URLENCODED,
                            schema = @Schema(implementation = DeviceForm.class)))
    public CompletionStage<DeviceGrant.Started> authorizeDevice(
            @RestPath AppId app, @Context RoutingContext http, byte[] body) {
        return calls.authenticate(app, http, body)
                .thenCompose(call -> calls.onWorker(
                        call,
                        () -> device.start(
                                call.app(),
                                call.client(),
                                call.form().optional("scope", Scopes::parse),
                                Futures.await(
                                        resources.named(call.app(), call.form().all("resource"))),
                                call.caller())));
    }
}
