package dev.latchkey.controller.management;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.controller.view.MembershipView;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.Page;
import dev.latchkey.service.organization.Members;
import dev.latchkey.service.user.UserStore;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;

@Path("/v1/apps/{app}/users/{user}/organizations")
@Tag(name = "Users")
public class UserOrganizationsResource {
    private final Call call;
    private final UserStore users;
    private final Members members;

    UserOrganizationsResource(Call call, UserStore users, Members members) {
        this.call = call;
        this.users = users;
        this.members = members;
    }

    @GET
    @Operation(summary = "List a user's organizations, with their role in each")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_READ)
    public Page<MembershipView> listUserOrganizations(@RestPath UserId user, @BeanParam Paging paging) {
        return members.of(users.get(call.managedApp(), user), paging.request()).map(MembershipView::of);
    }
}
