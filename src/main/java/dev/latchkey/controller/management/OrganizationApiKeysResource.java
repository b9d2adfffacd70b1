package dev.latchkey.controller.management;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.JsonBody;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.controller.view.CreatedApiKey;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.apikey.ApiKey;
import dev.latchkey.model.id.ApiKeyId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.organization.Agent;
import dev.latchkey.service.apikey.ApiKeys;
import dev.latchkey.service.organization.Organizations;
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

@Path("/v1/apps/{app}/organizations/{org}/api-keys")
@Tag(name = "API keys")
@Consumes(MediaType.APPLICATION_JSON)
@SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.ORGANIZATIONS_WRITE)
public class OrganizationApiKeysResource {
    private final Call call;
    private final ApiKeys keys;
    private final Organizations organizations;
    private final Sudo sudo;

    OrganizationApiKeysResource(Call call, ApiKeys keys, Organizations organizations, Sudo sudo) {
        this.call = call;
        this.keys = keys;
        this.organizations = organizations;
        this.sudo = sudo;
    }

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Make an organization's API key; its secret is shown this once")
    public CreatedApiKey createOrganizationApiKey(
            @RestPath OrganizationId org,
            @RequestBody(content = @Content(schema = @Schema(implementation = ApiKey.Request.class))) JsonBody body) {
        return CreatedApiKey.of(sudo.run(
                SensitiveAction.API_KEY,
                () -> keys.create(
                        tenant(),
                        ApiKey.Owner.of(organizations.get(tenant(), org).id()),
                        body.rest(ApiKey.Request.class))));
    }

    @GET
    @Operation(summary = "List an organization's API keys")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.ORGANIZATIONS_READ)
    public Page<ApiKey> listOrganizationApiKeys(@RestPath OrganizationId org, @BeanParam Paging paging) {
        return keys.list(tenant(), ApiKey.Owner.of(org), paging.request());
    }

    @DELETE
    @Path("/{key}")
    @Operation(summary = "Revoke an organization's API key")
    public void revokeOrganizationApiKey(@RestPath OrganizationId org, @RestPath ApiKeyId key) {
        keys.revoke(tenant(), ApiKey.Owner.of(org), key);
    }

    private Agent tenant() {
        return Agent.tenant(call.managedApp(), call.caller());
    }
}
