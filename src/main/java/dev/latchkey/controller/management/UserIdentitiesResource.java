package dev.latchkey.controller.management;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.controller.view.IdentityView;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.Page;
import dev.latchkey.service.social.Identities;
import dev.latchkey.service.user.UserStore;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;

@Path("/v1/apps/{app}/users/{user}/identities")
@Tag(name = "Users")
public class UserIdentitiesResource {
    private final Call call;
    private final UserStore users;
    private final Identities identities;

    UserIdentitiesResource(Call call, UserStore users, Identities identities) {
        this.call = call;
        this.users = users;
        this.identities = identities;
    }

    @GET
    @Operation(summary = "List a user's identities at social providers")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_READ)
    public Page<IdentityView> listUserIdentities(@RestPath UserId user, @BeanParam Paging paging) {
        return identities
                .of(users.get(call.managedApp(), user), paging.request())
                .map(IdentityView::of);
    }
}
