package dev.latchkey.controller.management;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.JsonBody;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.id.RegistrationTokenId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.oauth.RegistrationToken;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.service.client.RegistrationTokens;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;

@Path("/v1/apps/{app}/registration-tokens")
@Tag(name = "Clients")
@Consumes(MediaType.APPLICATION_JSON)
@SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_WRITE)
public class RegistrationTokensResource {
    private final Call call;
    private final RegistrationTokens tokens;
    private final Sudo sudo;

    RegistrationTokensResource(Call call, RegistrationTokens tokens, Sudo sudo) {
        this.call = call;
        this.tokens = tokens;
        this.sudo = sudo;
    }

    public record CreatedRegistrationToken(@JsonUnwrapped RegistrationToken details, Secret token) {}

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Make an initial access token for dynamic registration; it is shown this once")
    public CreatedRegistrationToken createRegistrationToken(
            @RequestBody(
                            required = false,
                            content = @Content(schema = @Schema(allOf = RegistrationTokens.Allowance.class)))
                    JsonBody body) {
        RegistrationTokens.Allowance allowance =
                body.take(RegistrationTokens.Allowance.class, RegistrationTokens.Allowance.DEFAULTS);
        body.requireNoOtherFields();
        RegistrationTokens.WithSecret made = sudo.run(
                SensitiveAction.REGISTRATION_TOKEN, () -> tokens.create(call.managedApp(), allowance, call.caller()));
        return new CreatedRegistrationToken(made.token(), made.secret());
    }

    @GET
    @Operation(summary = "List initial access tokens")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_READ)
    public Page<RegistrationToken> listRegistrationTokens(@BeanParam Paging paging) {
        return tokens.list(call.managedApp(), paging.request());
    }

    @DELETE
    @Path("/{registration}")
    @Operation(summary = "Revoke an initial access token")
    public void deleteRegistrationToken(@RestPath RegistrationTokenId registration) {
        tokens.delete(call.managedApp(), registration, call.caller());
    }
}
