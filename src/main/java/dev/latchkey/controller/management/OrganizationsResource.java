package dev.latchkey.controller.management;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.JsonBody;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.controller.view.MemberRoutes;
import dev.latchkey.controller.view.MemberView;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.id.ChallengeId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.json.Patch;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.organization.Agent;
import dev.latchkey.model.organization.Organization;
import dev.latchkey.model.organization.OrganizationInvitation;
import dev.latchkey.model.organization.RoleName;
import dev.latchkey.model.text.SearchText;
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
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/v1/apps/{app}/organizations")
@Tag(name = "Organizations")
@Consumes(MediaType.APPLICATION_JSON)
@SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.ORGANIZATIONS_WRITE)
public class OrganizationsResource {

    private final Call call;
    private final Organizations organizations;
    private final Members members;
    private final MemberInvitations invitations;

    OrganizationsResource(Call call, Organizations organizations, Members members, MemberInvitations invitations) {
        this.call = call;
        this.organizations = organizations;
        this.members = members;
        this.invitations = invitations;
    }

    public record FirstAdmin(@Nullable UserId adminUserId) {}

    public record NewMember(
            @NotNull UserId userId, @Nullable RoleName role) {}

    @Schema(name = "Organization")
    public record OrganizationView(
            OrganizationId id, @JsonUnwrapped Organization.Details details, Instant createdAt) {
        static OrganizationView of(Organization organization) {
            return new OrganizationView(organization.id(), organization.details(), organization.createdAt());
        }
    }

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Create an organization")
    public OrganizationView createOrganization(
            @RequestBody(content = @Content(schema = @Schema(allOf = {Organization.Details.class, FirstAdmin.class})))
                    JsonBody body) {
        return OrganizationView.of(organizations.create(
                tenant(),
                body.take(Organization.Details.class, Organization.Details.DEFAULTS),
                body.rest(FirstAdmin.class).adminUserId()));
    }

    @GET
    @Operation(summary = "List organizations, or search their names")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.ORGANIZATIONS_READ)
    public Page<OrganizationView> listOrganizations(@RestQuery @Nullable String query, @BeanParam Paging paging) {
        return organizations
                .search(call.managedApp(), Paging.value("query", query, SearchText::new), paging.request())
                .map(OrganizationView::of);
    }

    @GET
    @Path("/{org}")
    @Operation(summary = "Read an organization")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.ORGANIZATIONS_READ)
    public OrganizationView getOrganization(@RestPath OrganizationId org) {
        return OrganizationView.of(organizations.get(tenant(), org));
    }

    @PATCH
    @Path("/{org}")
    @Operation(summary = "Change an organization")
    public OrganizationView updateOrganization(
            @RestPath OrganizationId org,
            @RequestBody(content = @Content(schema = @Schema(allOf = Organization.Details.class))) JsonBody body) {
        Patch<Organization.Details> patch = body.takePatch(Organization.Details.class, Organization.Details.DEFAULTS);
        body.requireNoOtherFields();
        return OrganizationView.of(organizations.update(tenant(), org, patch::applyTo));
    }

    @DELETE
    @Path("/{org}")
    @Operation(summary = "Delete an organization; its members stay users")
    public void deleteOrganization(@RestPath OrganizationId org) {
        organizations.delete(tenant(), org);
    }

    @POST
    @Path("/{org}/members")
    @ResponseStatus(201)
    @Operation(summary = "Add a user to an organization")
    public MemberView addMember(
            @RestPath OrganizationId org,
            @RequestBody(content = @Content(schema = @Schema(implementation = NewMember.class))) JsonBody body) {
        NewMember request = bodyFor(org, body, NewMember.class);
        return MemberView.of(
                members.add(tenant(), org, request.userId(), requireNonNullElse(request.role(), RoleName.MEMBER)));
    }

    @GET
    @Path("/{org}/members")
    @Operation(summary = "List an organization's members")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.ORGANIZATIONS_READ)
    public Page<MemberView> listMembers(@RestPath OrganizationId org, @BeanParam Paging paging) {
        return members.list(tenant(), org, paging.request()).map(MemberView::of);
    }

    @GET
    @Path("/{org}/members/{user}")
    @Operation(summary = "Read a member")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.ORGANIZATIONS_READ)
    public MemberView getMember(@RestPath OrganizationId org, @RestPath UserId user) {
        return MemberView.of(members.get(tenant(), org, user));
    }

    @PATCH
    @Path("/{org}/members/{user}")
    @Operation(summary = "Change a member's role")
    public MemberView updateMember(
            @RestPath OrganizationId org,
            @RestPath UserId user,
            @RequestBody(content = @Content(schema = @Schema(implementation = MemberRoutes.RoleChange.class)))
                    JsonBody body) {
        return MemberView.of(members.changeRole(
                tenant(),
                org,
                user,
                bodyFor(org, body, MemberRoutes.RoleChange.class).role()));
    }

    @DELETE
    @Path("/{org}/members/{user}")
    @Operation(summary = "Remove a member")
    public void removeMember(@RestPath OrganizationId org, @RestPath UserId user) {
        members.remove(tenant(), org, user);
    }

    @POST
    @Path("/{org}/invitations")
    @ResponseStatus(201)
    @Operation(summary = "Mail an invitation to join")
    public OrganizationInvitation inviteMember(
            @RestPath OrganizationId org,
            @RequestBody(content = @Content(schema = @Schema(implementation = MemberRoutes.NewMemberInvitation.class)))
                    JsonBody body) {
        MemberRoutes.NewMemberInvitation request = bodyFor(org, body, MemberRoutes.NewMemberInvitation.class);
        return invitations.invite(tenant(), org, request.email(), request.roleOrMember());
    }

    @GET
    @Path("/{org}/invitations")
    @Operation(summary = "List an organization's open invitations")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.ORGANIZATIONS_READ)
    public Page<OrganizationInvitation> listMemberInvitations(@RestPath OrganizationId org, @BeanParam Paging paging) {
        return invitations.list(tenant(), org, paging.request());
    }

    @DELETE
    @Path("/{org}/invitations/{invitation}")
    @Operation(summary = "Revoke an invitation to join")
    public void revokeMemberInvitation(@RestPath OrganizationId org, @RestPath ChallengeId invitation) {
        invitations.revoke(tenant(), org, invitation);
    }

    /** An organization that is not there is a 404 whatever the body holds. */
    private <T> T bodyFor(OrganizationId org, JsonBody body, Class<T> type) {
        organizations.get(tenant(), org);
        return body.rest(type);
    }

    private Agent tenant() {
        return Agent.tenant(call.managedApp(), call.caller());
    }
}
