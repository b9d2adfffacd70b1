package dev.latchkey.controller.management;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.apikey.ApiKey;
import dev.latchkey.model.id.ApiKeyId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.organization.Agent;
import dev.latchkey.service.apikey.ApiKeys;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;

/** The tenant cannot make a user's key, which would be a way to act as them that no token shows. */
@Path("/v1/apps/{app}/users/{user}/api-keys")
@Tag(name = "API keys")
public class UserApiKeysResource {
    private final Call call;
    private final ApiKeys keys;

    public UserApiKeysResource(Call call, ApiKeys keys) {
        this.call = call;
        this.keys = keys;
    }

    @GET
    @Operation(summary = "List a user's API keys")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_READ)
    public Page<ApiKey> listUserApiKeys(@RestPath UserId user, @BeanParam Paging paging) {
        return keys.list(Agent.tenant(call.managedApp(), call.caller()), ApiKey.Owner.of(user), paging.request());
    }

    @DELETE
    @Path("/{key}")
    @Operation(summary = "Revoke a user's API key")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_WRITE)
    public void revokeUserApiKey(@RestPath UserId user, @RestPath ApiKeyId key) {
        keys.revoke(Agent.tenant(call.managedApp(), call.caller()), ApiKey.Owner.of(user), key);
    }
}
