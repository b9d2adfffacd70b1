package dev.latchkey.controller.signin;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.controller.view.MemberRoutes;
import dev.latchkey.controller.view.MemberView;
import dev.latchkey.controller.view.MembershipView;
import dev.latchkey.model.id.ChallengeId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.organization.Agent;
import dev.latchkey.model.organization.Organization;
import dev.latchkey.model.organization.OrganizationInvitation;
import dev.latchkey.model.organization.RoleName;
import dev.latchkey.model.text.Name;
import dev.latchkey.service.organization.MemberInvitations;
import dev.latchkey.service.organization.Members;
import dev.latchkey.service.organization.Organizations;
import jakarta.validation.constraints.NotNull;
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
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;

@Path("/apps/{app}/v1/me")
@Tag(name = "Signed-in user")
@SecurityRequirement(name = Security.USER)
@Consumes(MediaType.APPLICATION_JSON)
public class MyOrganizationsResource {
    private final Call call;
    private final Organizations organizations;
    private final Members members;
    private final MemberInvitations invitations;

    MyOrganizationsResource(Call call, Organizations organizations, Members members, MemberInvitations invitations) {
        this.call = call;
        this.organizations = organizations;
        this.members = members;
        this.invitations = invitations;
    }

    public record OrganizationName(@NotNull Name name) {}

    @Schema(name = "ReceivedInvitation")
    public record OfferView(
            ChallengeId id, OrganizationId organizationId, String organizationName, RoleName role, Instant expiresAt) {
        static OfferView of(MemberInvitations.Offer offer) {
            OrganizationInvitation invitation = offer.invitation();
            return new OfferView(
                    invitation.id(),
                    invitation.organizationId(),
                    offer.organization().name(),
                    invitation.role(),
                    invitation.expiresAt());
        }
    }

    @GET
    @Path("/organizations")
    @Operation(summary = "List the user's organizations")
    public Page<MembershipView> listMyOrganizations(@BeanParam Paging paging) {
        return members.of(call.signedIn().user(), paging.request()).map(MembershipView::of);
    }

    @POST
    @Path("/organizations")
    @ResponseStatus(201)
    @Operation(summary = "Create an organization, with the user as its admin")
    public MembershipView createMyOrganization(OrganizationName request) {
        return getMyOrganization(organizations
                .create(me(), Organization.Details.of(request.name()), null)
                .id());
    }

    @GET
    @Path("/organizations/{org}")
    @Operation(summary = "Read one of the user's organizations")
    public MembershipView getMyOrganization(@RestPath OrganizationId org) {
        return MembershipView.of(members.own(call.signedIn(), org));
    }

    @PATCH
    @Path("/organizations/{org}")
    @Operation(summary = "Rename it, with the permission org:update")
    public MembershipView renameMyOrganization(@RestPath OrganizationId org, OrganizationName request) {
        return getMyOrganization(organizations.rename(me(), org, request.name()).id());
    }

    @DELETE
    @Path("/organizations/{org}")
    @Operation(summary = "Delete it, with the permission org:delete")
    public void deleteMyOrganization(@RestPath OrganizationId org) {
        organizations.delete(me(), org);
    }

    @GET
    @Path("/organizations/{org}/members")
    @Operation(summary = "List its members, with the permission org:members:read")
    public Page<MemberView> listMyMembers(@RestPath OrganizationId org, @BeanParam Paging paging) {
        return members.list(me(), org, paging.request()).map(MemberView::of);
    }

    @PATCH
    @Path("/organizations/{org}/members/{user}")
    @Operation(summary = "Change a member's role, with the permission org:members:manage")
    public MemberView updateMyMember(
            @RestPath OrganizationId org, @RestPath UserId user, MemberRoutes.RoleChange request) {
        return MemberView.of(members.changeRole(me(), org, user, request.role()));
    }

    @DELETE
    @Path("/organizations/{org}/members/{user}")
    @Operation(summary = "Leave, or remove a member with the permission org:members:manage")
    public void removeMyMember(@RestPath OrganizationId org, @RestPath UserId user) {
        members.remove(me(), org, user);
    }

    @POST
    @Path("/organizations/{org}/invitations")
    @ResponseStatus(201)
    @Operation(summary = "Mail an invitation, with the permission org:members:manage")
    public OrganizationInvitation inviteMyMember(
            @RestPath OrganizationId org, MemberRoutes.NewMemberInvitation request) {
        return invitations.invite(me(), org, request.email(), request.roleOrMember());
    }

    @GET
    @Path("/organizations/{org}/invitations")
    @Operation(summary = "List its open invitations, with the permission org:members:manage")
    public Page<OrganizationInvitation> listMyMemberInvitations(
            @RestPath OrganizationId org, @BeanParam Paging paging) {
        return invitations.list(me(), org, paging.request());
    }

    @DELETE
    @Path("/organizations/{org}/invitations/{invitation}")
    @Operation(summary = "Revoke an invitation, with the permission org:members:manage")
    public void revokeMyMemberInvitation(@RestPath OrganizationId org, @RestPath ChallengeId invitation) {
        invitations.revoke(me(), org, invitation);
    }

    @GET
    @Path("/invitations")
    @Operation(summary = "List the invitations that wait for the user")
    public Page<OfferView> listMyInvitations(@BeanParam Paging paging) {
        return invitations.waitingFor(call.signedIn().user(), paging.request()).map(OfferView::of);
    }

    @POST
    @Path("/invitations/{invitation}/accept")
    @Operation(summary = "Join the organization that has invited the user")
    public MembershipView acceptMyInvitation(@RestPath ChallengeId invitation) {
        return MembershipView.of(invitations.accept(call.app(), call.signedIn().user(), invitation, call.caller()));
    }

    private Agent me() {
        return Agent.of(call.signedIn(), call.caller());
    }
}
