package dev.latchkey.controller.management;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.id.ChallengeId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.user.Email;
import dev.latchkey.service.user.Invitations;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;

@Path("/v1/apps/{app}/invitations")
@Tag(name = "Users")
@Consumes(MediaType.APPLICATION_JSON)
public class InvitationsResource {
    private final Call call;
    private final Invitations invitations;

    InvitationsResource(Call call, Invitations invitations) {
        this.call = call;
        this.invitations = invitations;
    }

    public record NewInvitation(@NotNull Email email) {}

    @Schema(name = "Invitation")
    public record InvitationView(ChallengeId id, Email email, Instant createdAt, Instant expiresAt) {
        static InvitationView of(Challenge invitation) {
            return new InvitationView(
                    invitation.id(), invitation.email(), invitation.createdAt(), invitation.expiresAt());
        }
    }

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Mail an invitation to sign up")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_WRITE)
    public InvitationView invite(NewInvitation request) {
        return InvitationView.of(invitations.invite(call.managedApp(), request.email(), call.caller()));
    }

    @GET
    @Operation(summary = "List the open invitations")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_READ)
    public Page<InvitationView> listInvitations(@BeanParam Paging paging) {
        return invitations.list(call.managedApp(), paging.request()).map(InvitationView::of);
    }

    @DELETE
    @Path("/{invitation}")
    @Operation(summary = "Revoke an invitation")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_WRITE)
    public void revokeInvitation(@RestPath ChallengeId invitation) {
        invitations.revoke(call.managedApp(), invitation, call.caller());
    }
}
