package dev.latchkey.controller.management;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.JsonBody;
import dev.latchkey.controller.http.Security;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.app.App;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.social.Connection;
import dev.latchkey.model.social.ConnectionSettings;
import dev.latchkey.model.social.ProviderName;
import dev.latchkey.service.connection.Connections;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/v1/apps/{app}/providers")
@Tag(name = "Social providers")
@Consumes(MediaType.APPLICATION_JSON)
public class ProvidersResource {

    private final Call call;
    private final Connections connections;
    private final Sudo sudo;

    ProvidersResource(Call call, Connections connections, Sudo sudo) {
        this.call = call;
        this.connections = connections;
        this.sudo = sudo;
    }

    /** Apple takes the private key. Both may be left out to keep the one that is stored. */
    public record ProviderSecret(
            @Nullable Secret clientSecret, @Nullable Secret privateKey) {}

    @Schema(name = "Provider")
    public record ProviderView(
            ProviderName name, @JsonUnwrapped ConnectionSettings settings, String redirectUri) {}

    @GET
    @Operation(summary = "List an App's social providers")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_READ)
    public Page<ProviderView> listProviders() {
        return Page.of(connections.all(call.managedApp())).map(this::view);
    }

    @PUT
    @Path("/{provider}")
    @Operation(summary = "Set up a social provider; its secret is never shown again")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_WRITE)
    public ProviderView putProvider(
            @RestPath ProviderName provider,
            @RequestBody(content = @Content(schema = @Schema(allOf = {ConnectionSettings.class, ProviderSecret.class})))
                    JsonBody body) {
        Connection connection =
                new Connection(provider, body.take(ConnectionSettings.class, ConnectionSettings.DEFAULTS));
        ProviderSecret secret = body.rest(ProviderSecret.class);
        App app = call.managedApp();
        return view(sudo.run(
                SensitiveAction.PROVIDER.when(connections.widensTrust(call.manager(), app, connection)),
                () -> connections.put(
                        call.manager(),
                        app,
                        connection,
                        secret.privateKey() != null ? secret.privateKey() : secret.clientSecret(),
                        call.caller())));
    }

    @GET
    @Path("/{provider}")
    @Operation(summary = "Read a social provider's settings")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_READ)
    public ProviderView getProvider(@RestPath ProviderName provider) {
        return view(connections.get(call.managedApp(), provider));
    }

    @DELETE
    @Path("/{provider}")
    @Operation(summary = "Remove a social provider")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_WRITE)
    public void deleteProvider(@RestPath ProviderName provider) {
        connections.delete(call.managedApp(), provider, call.caller());
    }

    private ProviderView view(Connection connection) {
        return new ProviderView(
                connection.name(),
                connection.settings().linkingByEmail(connection.linksByEmail()),
                connections.redirectUri(call.managedApp(), connection.name()));
    }
}
