package dev.latchkey.controller.management;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Security;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.organization.OrganizationRole;
import dev.latchkey.model.organization.Permission;
import dev.latchkey.model.organization.RoleName;
import dev.latchkey.service.organization.Roles;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;

@Path("/v1/apps/{app}/organization-roles")
@Tag(name = "Organizations")
@Consumes(MediaType.APPLICATION_JSON)
public class RolesResource {
    private final Call call;
    private final Roles roles;

    RolesResource(Call call, Roles roles) {
        this.call = call;
        this.roles = roles;
    }

    public record RolePermissions(@NotNull List<Permission> permissions) {}

    @GET
    @Operation(summary = "List the roles that an App's organizations share")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.ORGANIZATIONS_READ)
    public Page<OrganizationRole> listRoles() {
        return Page.of(roles.all(call.managedApp()));
    }

    @PUT
    @Path("/{role}")
    @Operation(summary = "Create a role, or set its permissions")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.ORGANIZATIONS_WRITE)
    public OrganizationRole putRole(@RestPath RoleName role, RolePermissions request) {
        return roles.put(call.managedApp(), new OrganizationRole(role, request.permissions()), call.caller());
    }

    @DELETE
    @Path("/{role}")
    @Operation(summary = "Delete a role that nobody has")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.ORGANIZATIONS_WRITE)
    public void deleteRole(@RestPath RoleName role) {
        roles.delete(call.managedApp(), role, call.caller());
    }
}
