package dev.latchkey.controller.signin;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.controller.view.CreatedApiKey;
import dev.latchkey.model.apikey.ApiKey;
import dev.latchkey.model.id.ApiKeyId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.organization.Agent;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.ScopeName;
import dev.latchkey.service.apikey.ApiKeys;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/apps/{app}/v1/me")
@Tag(name = "Signed-in user")
@SecurityRequirement(name = Security.USER)
@Consumes(MediaType.APPLICATION_JSON)
public class MyApiKeysResource {
    private final Call call;
    private final ApiKeys keys;

    public MyApiKeysResource(Call call, ApiKeys keys) {
        this.call = call;
        this.keys = keys;
    }

    public record OwnApiKey(
            @NotNull Name name,
            @Nullable List<ScopeName> scopes,
            @Nullable Instant expiresAt,
            @Nullable Password currentPassword) {}

    @POST
    @Path("/api-keys")
    @ResponseStatus(201)
    @Operation(summary = "Make an API key; its secret is shown this once")
    public CreatedApiKey createMyApiKey(OwnApiKey request) {
        return create(own(), request);
    }

    @GET
    @Path("/api-keys")
    @Operation(summary = "List the user's API keys")
    public Page<ApiKey> listMyApiKeys(@BeanParam Paging paging) {
        return keys.list(me(), own(), paging.request());
    }

    @DELETE
    @Path("/api-keys/{key}")
    @Operation(summary = "Revoke an API key")
    public void revokeMyApiKey(@RestPath ApiKeyId key) {
        keys.revoke(me(), own(), key);
    }

    @POST
    @Path("/organizations/{org}/api-keys")
    @ResponseStatus(201)
    @Operation(summary = "Make an organization's API key, with the permission org:api_keys:manage")
    public CreatedApiKey createMyOrganizationApiKey(@RestPath OrganizationId org, OwnApiKey request) {
        return create(ApiKey.Owner.of(org), request);
    }

    @GET
    @Path("/organizations/{org}/api-keys")
    @Operation(summary = "List its API keys, with the same permission")
    public Page<ApiKey> listMyOrganizationApiKeys(@RestPath OrganizationId org, @BeanParam Paging paging) {
        return keys.list(me(), ApiKey.Owner.of(org), paging.request());
    }

    @DELETE
    @Path("/organizations/{org}/api-keys/{key}")
    @Operation(summary = "Revoke one, with the same permission")
    public void revokeMyOrganizationApiKey(@RestPath OrganizationId org, @RestPath ApiKeyId key) {
        keys.revoke(me(), ApiKey.Owner.of(org), key);
    }

    private CreatedApiKey create(ApiKey.Owner owner, OwnApiKey request) {
        return CreatedApiKey.of(keys.createOwn(
                call.signedIn(),
                owner,
                new ApiKey.Request(request.name(), request.scopes(), request.expiresAt()),
                request.currentPassword(),
                call.caller()));
    }

    private ApiKey.Owner own() {
        return ApiKey.Owner.of(call.signedIn().user().id());
    }

    private Agent me() {
        return Agent.of(call.signedIn(), call.caller());
    }
}
