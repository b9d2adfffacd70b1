package dev.latchkey.controller.management;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.JsonBody;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.controller.view.SessionView;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.json.Patch;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.session.EndReason;
import dev.latchkey.model.user.Duties;
import dev.latchkey.model.user.Metadata;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserDetails;
import dev.latchkey.model.user.UserView;
import dev.latchkey.service.session.Sessions;
import dev.latchkey.service.user.UserAdministration;
import dev.latchkey.service.user.UserRemoval;
import dev.latchkey.service.user.UserStore;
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
import org.jspecify.annotations.Nullable;

@Path("/v1/apps/{app}/users")
@Tag(name = "Users")
@Consumes(MediaType.APPLICATION_JSON)
public class UsersResource {

    private final Call call;
    private final UserAdministration users;
    private final UserStore store;
    private final UserRemoval removal;
    private final Sessions sessions;

    UsersResource(Call call, UserAdministration users, UserStore store, UserRemoval removal, Sessions sessions) {
        this.call = call;
        this.users = users;
        this.store = store;
        this.removal = removal;
        this.sessions = sessions;
    }

    /** A user as the tenant sees them. */
    @Schema(name = "ManagedUser")
    public record ManagedUserView(
            @JsonUnwrapped UserView user,
            Metadata privateMetadata,
            boolean banned,
            @Nullable Instant expiresAt,
            @JsonUnwrapped Duties duties) {
        static ManagedUserView of(User user) {
            return new ManagedUserView(
                    UserView.of(user),
                    user.details().privateMetadata(),
                    user.details().banned(),
                    user.details().expiresAt(),
                    user.duties());
        }
    }

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Create a user")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_WRITE)
    public ManagedUserView createUser(
            @RequestBody(
                            content =
                                    @Content(
                                            schema =
                                                    @Schema(
                                                            allOf = {
                                                                UserDetails.class,
                                                                Profile.class,
                                                                Duties.class,
                                                                UserAdministration.NewPassword.class
                                                            })))
                    JsonBody body) {
        UserDetails details = body.take(UserDetails.class, UserDetails.DEFAULTS);
        Profile profile = body.take(Profile.class, Profile.EMPTY);
        Duties duties = body.take(Duties.class, Duties.NONE);
        return ManagedUserView.of(users.create(
                call.managedApp(),
                details,
                profile,
                duties,
                body.rest(UserAdministration.NewPassword.class).password(),
                call.caller()));
    }

    @GET
    @Operation(summary = "List users, find one by address, username or external id, or search them")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_READ)
    public Page<ManagedUserView> listUsers(@BeanParam UserQuery query, @BeanParam Paging paging) {
        return users.search(call.managedApp(), query.filter(), paging.request()).map(ManagedUserView::of);
    }

    @GET
    @Path("/{user}")
    @Operation(summary = "Read a user")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_READ)
    public ManagedUserView getUser(@RestPath UserId user) {
        return ManagedUserView.of(store.get(call.managedApp(), user));
    }

    @PATCH
    @Path("/{user}")
    @Operation(summary = "Change, ban or set an expiry date on a user")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_WRITE)
    public ManagedUserView updateUser(
            @RestPath UserId user,
            @RequestBody(
                            content =
                                    @Content(
                                            schema =
                                                    @Schema(
                                                            allOf = {
                                                                UserDetails.class,
                                                                Profile.class,
                                                                Duties.class,
                                                                UserAdministration.NewPassword.class
                                                            })))
                    JsonBody body) {
        if (!body.fields().path("banned").booleanValue()) {
            call.admission().requireRoomAsUsual();
        }
        Patch<UserDetails> details = body.takePatch(UserDetails.class, UserDetails.DEFAULTS);
        Patch<Profile> profile = body.takePatch(Profile.class, Profile.EMPTY);
        Patch<UserAdministration.NewPassword> password =
                body.takePatch(UserAdministration.NewPassword.class, new UserAdministration.NewPassword(null));
        Patch<Duties> duties = body.takePatch(Duties.class, Duties.NONE);
        body.requireNoOtherFields();
        return ManagedUserView.of(
                users.update(call.managedApp(), user, details, profile, duties, password, call.caller()));
    }

    @DELETE
    @Path("/{user}")
    @Operation(summary = "Delete a user")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_WRITE)
    public void deleteUser(@RestPath UserId user) {
        removal.delete(call.managedApp(), user, call.caller());
    }

    @GET
    @Path("/{user}/sessions")
    @Operation(summary = "List a user's sessions")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_READ)
    public Page<SessionView> listUserSessions(@RestPath UserId user, @BeanParam Paging paging) {
        return sessions.list(store.get(call.managedApp(), user), paging.request())
                .map(session -> SessionView.of(session, null));
    }

    @DELETE
    @Path("/{user}/sessions")
    @Operation(summary = "End all of a user's sessions")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_WRITE)
    public void endUserSessions(@RestPath UserId user) {
        sessions.endAll(store.get(call.managedApp(), user), null, EndReason.REVOKED, call.caller());
    }

    @DELETE
    @Path("/{user}/sessions/{session}")
    @Operation(summary = "End one of a user's sessions")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_WRITE)
    public void endUserSession(@RestPath UserId user, @RestPath SessionId session) {
        sessions.revoke(store.get(call.managedApp(), user), session, call.caller());
    }
}
