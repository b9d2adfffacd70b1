package dev.latchkey.controller.management;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.controller.view.Downloads;
import dev.latchkey.controller.view.ExportDownload;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.text.WireName;
import dev.latchkey.service.transfer.Exports;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/v1/apps/{app}/export")
@Tag(name = "Migration")
public class ExportResource {
    private final Call call;
    private final ExportDownload export;
    private final Sudo sudo;

    ExportResource(Call call, ExportDownload export, Sudo sudo) {
        this.call = call;
        this.export = export;
        this.sudo = sudo;
    }

    @GET
    @Operation(
            summary =
                    "Download all users; with the scope users:export, NDJSON has their hashes and TOTP secrets unless secrets=false")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_READ)
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_EXPORT)
    @APIResponse(
            responseCode = "200",
            description = "One user on each line",
            content = {
                @Content(mediaType = Downloads.NDJSON, schema = @Schema(type = SchemaType.STRING)),
                @Content(mediaType = Downloads.CSV, schema = @Schema(type = SchemaType.STRING))
            })
    public Response exportUsers(@RestQuery @Nullable String format, @RestQuery @Nullable String secrets) {
        boolean withSecrets = secrets == null
                ? call.manager().scopes().contains(ManagementScope.USERS_EXPORT)
                : Paging.flag("secrets", secrets);
        if (withSecrets) {
            call.manager().requireScope(ManagementScope.USERS_EXPORT);
        }
        Exports.Format chosen = requireNonNullElse(
                Paging.value("format", format, name -> WireName.parse(Exports.Format.class, name)),
                Exports.Format.NDJSON);

        return sudo.run(
                SensitiveAction.EXPORT.when(withSecrets && chosen == Exports.Format.NDJSON),
                () -> export.of(call.manager(), call.managedApp(), chosen, withSecrets, call.caller()));
    }
}
