package dev.latchkey.controller.management;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.JsonBody;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.id.ResourceId;
import dev.latchkey.model.json.Patch;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.oauth.ApiResource;
import dev.latchkey.service.client.ApiResources;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;

@Path("/v1/apps/{app}/resources")
@Tag(name = "Resources")
@Consumes(MediaType.APPLICATION_JSON)
@SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_WRITE)
public class ApiResourcesResource {
    private final Call call;
    private final ApiResources resources;

    public ApiResourcesResource(Call call, ApiResources resources) {
        this.call = call;
        this.resources = resources;
    }

    @Schema(name = "Resource")
    public record ResourceView(ResourceId id, @JsonUnwrapped ApiResource.Details details, Instant createdAt) {
        static ResourceView of(ApiResource resource) {
            return new ResourceView(resource.id(), resource.details(), resource.createdAt());
        }
    }

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Add an API that tokens can be issued for")
    public ResourceView createResource(
            @RequestBody(content = @Content(schema = @Schema(allOf = ApiResource.Details.class))) JsonBody body) {
        ApiResource.Details details = body.take(ApiResource.Details.class, ApiResource.Details.DEFAULTS);
        body.requireNoOtherFields();
        return ResourceView.of(resources.create(call.managedApp(), details, call.caller()));
    }

    @GET
    @Operation(summary = "List resources")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_READ)
    public Page<ResourceView> listResources(@BeanParam Paging paging) {
        return resources.list(call.managedApp(), paging.request()).map(ResourceView::of);
    }

    @GET
    @Path("/{resource}")
    @Operation(summary = "Read a resource")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.APPS_READ)
    public ResourceView getResource(@RestPath ResourceId resource) {
        return ResourceView.of(resources.get(call.managedApp(), resource));
    }

    @PATCH
    @Path("/{resource}")
    @Operation(summary = "Change a resource")
    public ResourceView updateResource(
            @RestPath ResourceId resource,
            @RequestBody(content = @Content(schema = @Schema(allOf = ApiResource.Details.class))) JsonBody body) {
        Patch<ApiResource.Details> patch = body.takePatch(ApiResource.Details.class, ApiResource.Details.DEFAULTS);
        body.requireNoOtherFields();
        return ResourceView.of(resources.update(call.managedApp(), resource, patch, call.caller()));
    }

    @DELETE
    @Path("/{resource}")
    @Operation(summary = "Delete a resource, after which no token is issued for it")
    public void deleteResource(@RestPath ResourceId resource) {
        resources.delete(call.managedApp(), resource, call.caller());
    }
}
