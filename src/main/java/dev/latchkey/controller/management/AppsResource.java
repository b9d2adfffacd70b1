package dev.latchkey.controller.management;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.latchkey.config.PublicUrl;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.JsonBody;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.app.App;
import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.json.Patch;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.net.RedirectUri;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.service.app.AppAdministration;
import dev.latchkey.service.app.AppCreation;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jspecify.annotations.Nullable;

@Path("/v1/apps")
@Tag(name = "Apps")
@Consumes(MediaType.APPLICATION_JSON)
public class AppsResource {
    private final Call call;
    private final AppCreation creation;
    private final AppAdministration apps;
    private final PublicUrl publicUrl;

    AppsResource(Call call, AppCreation creation, AppAdministration apps, PublicUrl publicUrl) {
        this.call = call;
        this.creation = creation;
        this.apps = apps;
        this.publicUrl = publicUrl;
    }

    public record FirstClient(@Nullable List<RedirectUri> redirectUris) {}

    public record FirstClientView(ClientId clientId, Secret clientSecret, List<RedirectUri> redirectUris) {}

    @Schema(name = "App")
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record AppView(
            AppId id,
            String issuer,
            @JsonUnwrapped AppSettings settings,
            @Nullable FirstClientView client,
            Instant createdAt,
            Instant updatedAt) {}

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Create an App with its keys and a first client, whose secret is shown this once")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_WRITE)
    public AppView createApp(
            @RequestBody(content = @Content(schema = @Schema(allOf = {AppSettings.class, FirstClient.class})))
                    JsonBody body) {
        AppSettings settings = body.take(AppSettings.class, AppSettings.DEFAULTS);
        List<RedirectUri> redirectUris =
                requireNonNullElse(body.rest(FirstClient.class).redirectUris(), List.of());
        AppCreation.Created created = creation.create(call.manager(), settings, redirectUris, call.caller());
        Client client = created.client().client();
        return view(
                created.app(),
                new FirstClientView(
                        client.id(),
                        created.client().secret(),
                        client.settings().redirectUris()));
    }

    @GET
    @Operation(summary = "List Apps")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_READ)
    public Page<AppView> listApps(@BeanParam Paging paging) {
        return apps.list(call.manager(), paging.request()).map(app -> view(app, null));
    }

    @GET
    @Path("/{app}")
    @Operation(summary = "Read an App")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_READ)
    public AppView getApp() {
        return view(call.managedApp(), null);
    }

    @PATCH
    @Path("/{app}")
    @Operation(summary = "Change an App's settings")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_WRITE)
    public AppView updateApp(
            @RequestBody(content = @Content(schema = @Schema(allOf = AppSettings.class))) JsonBody body) {
        Patch<AppSettings> patch = body.takePatch(AppSettings.class, AppSettings.DEFAULTS);
        body.requireNoOtherFields();
        return view(apps.update(call.managedApp(), patch, call.caller()), null);
    }

    @DELETE
    @Path("/{app}")
    @Operation(summary = "Delete an App and all that it owns")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_WRITE)
    public void deleteApp() {
        apps.delete(call.managedApp(), call.caller());
    }

    private AppView view(App app, @Nullable FirstClientView client) {
        return new AppView(
                app.id(), publicUrl.issuer(app.id()), app.settings(), client, app.createdAt(), app.updatedAt());
    }
}
