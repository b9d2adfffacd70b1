package dev.latchkey.controller.management;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.JsonBody;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.json.Patch;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.service.client.ClientAdministration;
import dev.latchkey.service.client.ClientRegistry;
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
import org.jspecify.annotations.Nullable;

@Path("/v1/apps/{app}/clients")
@Tag(name = "Clients")
@Consumes(MediaType.APPLICATION_JSON)
public class ClientsResource {
    private static final Duration DEFAULT_OVERLAP = Duration.ofDays(1);

    private final Call call;
    private final ClientAdministration clients;
    private final Sudo sudo;

    ClientsResource(Call call, ClientAdministration clients, Sudo sudo) {
        this.call = call;
        this.clients = clients;
        this.sudo = sudo;
    }

    @Schema(name = "Client")
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record ClientView(
            ClientId clientId,
            @Nullable Secret clientSecret,
            @JsonUnwrapped ClientSettings settings,
            Client.Source source,
            Instant createdAt) {
        static ClientView of(Client client) {
            return new ClientView(client.id(), null, client.settings(), client.source(), client.createdAt());
        }

        static ClientView withSecret(ClientRegistry.WithSecret made) {
            Client client = made.client();
            return new ClientView(
                    client.id(),
                    client.secrets().isEmpty() ? null : made.secret(),
                    client.settings(),
                    client.source(),
                    client.createdAt());
        }
    }

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Register a client; its secret is shown this once")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_WRITE)
    public ClientView createClient(
            @RequestBody(content = @Content(schema = @Schema(allOf = ClientSettings.class))) JsonBody body) {
        ClientSettings settings = body.take(ClientSettings.class, ClientSettings.DEFAULTS);
        body.requireNoOtherFields();
        return ClientView.withSecret(sudo.run(
                SensitiveAction.ofNew(settings), () -> clients.create(call.managedApp(), settings, call.caller())));
    }

    @GET
    @Operation(summary = "List clients")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_READ)
    public Page<ClientView> listClients(@BeanParam Paging paging) {
        return clients.list(call.managedApp(), paging.request()).map(ClientView::of);
    }

    @GET
    @Path("/{client}")
    @Operation(summary = "Read a client")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_READ)
    public ClientView getClient(@RestPath ClientId client) {
        return ClientView.of(clients.get(call.managedApp(), client));
    }

    @PATCH
    @Path("/{client}")
    @Operation(summary = "Change a client")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_WRITE)
    public ClientView updateClient(
            @RestPath ClientId client,
            @RequestBody(content = @Content(schema = @Schema(allOf = ClientSettings.class))) JsonBody body) {
        Patch<ClientSettings> patch = body.takePatch(ClientSettings.class, ClientSettings.DEFAULTS);
        body.requireNoOtherFields();
        ClientSettings before = clients.get(call.managedApp(), client).settings();
        return ClientView.of(sudo.run(
                SensitiveAction.ofChange(before, patch.applyTo(before)),
                () -> clients.update(call.managedApp(), client, patch, call.caller())));
    }

    @POST
    @Path("/{client}/secrets")
    @ResponseStatus(201)
    @Operation(summary = "Replace the secret; the old one works for a day, or for the overlap given")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_WRITE)
    public ClientView rotateClientSecret(
            @RestPath ClientId client, @RequestBody(required = false) SecretRotation rotation) {
        return ClientView.withSecret(sudo.run(
                SensitiveAction.CLIENT_SECRET,
                () -> clients.rotateSecret(
                        call.managedApp(), client, rotation.overlapOr(DEFAULT_OVERLAP), call.caller())));
    }

    @DELETE
    @Path("/{client}")
    @Operation(summary = "Delete a client, which ends its tokens")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_WRITE)
    public void deleteClient(@RestPath ClientId client) {
        clients.delete(call.managedApp(), client, call.caller());
    }
}
