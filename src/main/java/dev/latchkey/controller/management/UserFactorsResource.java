package dev.latchkey.controller.management;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Security;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.id.UserId;
import dev.latchkey.service.factor.FactorReset;
import dev.latchkey.service.factor.OwnFactors;
import dev.latchkey.service.user.UserStore;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;

@Path("/v1/apps/{app}/users/{user}/factors")
@Tag(name = "Users")
public class UserFactorsResource {
    private final Call call;
    private final UserStore users;
    private final OwnFactors factors;
    private final FactorReset reset;

    UserFactorsResource(Call call, UserStore users, OwnFactors factors, FactorReset reset) {
        this.call = call;
        this.users = users;
        this.factors = factors;
        this.reset = reset;
    }

    @GET
    @Operation(summary = "Read which second factors a user has")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_READ)
    public OwnFactors.Overview getUserFactors(@RestPath UserId user) {
        return factors.overview(call.managedApp(), users.get(call.managedApp(), user));
    }

    @DELETE
    @Operation(summary = "Remove a user's second factors and passkeys, and end their sessions")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_WRITE)
    public void resetUserFactors(@RestPath UserId user) {
        reset.reset(call.managedApp(), users.get(call.managedApp(), user), call.caller());
    }
}
