package dev.latchkey.service.organization;

import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.organization.Agent;
import dev.latchkey.model.organization.Member;
import dev.latchkey.model.organization.Membership;
import dev.latchkey.model.organization.Organization;
import dev.latchkey.model.organization.OrganizationRole;
import dev.latchkey.model.organization.Permission;
import dev.latchkey.model.organization.RoleName;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.ApiKeyRepository;
import dev.latchkey.provider.database.InvitationRepository;
import dev.latchkey.provider.database.MembershipRepository;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.event.EventLog;
import jakarta.inject.Singleton;
import java.time.Clock;

/** Who is in an organization, and in which role. */
@Singleton
public class Members {
    private final MembershipRepository memberships;
    private final InvitationRepository invitations;
    private final UserRepository users;
    private final Roles roles;
    private final Access access;
    private final EventLog events;
    private final Clock clock;
    private final ApiKeyRepository apiKeys;

    Members(
            MembershipRepository memberships,
            InvitationRepository invitations,
            UserRepository users,
            Roles roles,
            Access access,
            EventLog events,
            Clock clock,
            ApiKeyRepository apiKeys) {
        this.memberships = memberships;
        this.invitations = invitations;
        this.users = users;
        this.roles = roles;
        this.access = access;
        this.events = events;
        this.clock = clock;
        this.apiKeys = apiKeys;
    }

    public Page<Membership> of(User user, PageRequest page) {
        return memberships.pageOf(user.appId(), user.id(), page);
    }

    public Membership own(SignedIn holder, OrganizationId id) {
        return memberships
                .find(holder.app().id(), id, holder.user().id())
                .orElseThrow(() -> Refusal.notFound("organization"));
    }

    public Page<Member> list(Agent agent, OrganizationId id, PageRequest page) {
        return memberships.pageIn(
                access.open(agent, id).require(Permission.READ_MEMBERS).organization(), page);
    }

    public Member get(Agent agent, OrganizationId id, UserId user) {
        Membership membership = membership(access.open(agent, id).require(Permission.READ_MEMBERS), user);
        return member(membership, membership.role().name());
    }

    /** Only the tenant can add someone who has not accepted an invitation. */
    public Member add(Agent tenant, OrganizationId id, UserId userId, RoleName role) {
        return access.change(tenant, id, opened -> {
            User user = users.find(tenant.app().id(), userId)
                    .orElseThrow(() -> Refusal.at(Problem.NOT_FOUND, "user_id", "is not a user of this App"));
            Member member = new Member(user, roles.toAssign(tenant.app(), role).name(), clock.instant());
            memberships.insert(opened.organization(), userId, role, member.createdAt());
            invitations.deleteTo(opened.organization(), user.email());
            events.record(
                    user.appId(),
                    EventType.MEMBERSHIP_CREATED,
                    EventData.of(userId).in(id, role),
                    tenant.caller());
            return member;
        });
    }

    public Member changeRole(Agent agent, OrganizationId id, UserId user, RoleName name) {
        return access.change(agent, id, opened -> {
            Membership target = membership(opened.require(Permission.MANAGE_MEMBERS), user);
            OrganizationRole role = roles.toAssign(agent.app(), name);
            opened.requireSayOver(target.role());
            opened.requireSayOver(role);
            if (user.equals(agent.member()) && !target.role().covers(role)) {
                throw Refusal.of(Problem.PERMISSION_DENIED, "Nobody can raise their own role.");
            }
            if (!name.equals(target.role().name())) {
                stepDown(target);
                memberships.setRole(target, name);
                events.record(
                        agent.app().id(),
                        EventType.MEMBERSHIP_UPDATED,
                        EventData.of(user).in(id, name),
                        agent.caller());
            }
            return member(target, name);
        });
    }

    /** Anyone may leave. */
    public void remove(Agent agent, OrganizationId id, UserId user) {
        access.change(agent, id, opened -> {
            boolean leaving = user.equals(agent.member());
            Membership target = membership(leaving ? opened : opened.require(Permission.MANAGE_MEMBERS), user);
            if (!leaving) {
                opened.requireSayOver(target.role());
            }
            requireAnotherAdmin(target);
            drop(target, agent.caller());
            return target;
        });
    }

    /** Call it with the organization locked. */
    void drop(Membership membership, Caller caller) {
        Organization organization = membership.organization();
        invitations.deleteFrom(organization, membership.userId());
        apiKeys.deleteMadeBy(organization.appId(), membership.userId(), organization.id())
                .forEach(key -> events.record(organization.appId(), EventType.APIKEY_REVOKED, key.eventData(), caller));
        memberships.delete(membership);
        events.record(
                organization.appId(),
                EventType.MEMBERSHIP_DELETED,
                EventData.of(membership.userId())
                        .in(organization.id(), membership.role().name()),
                caller);
    }

    static Refusal lastAdminOf(Organization organization) {
        return Refusal.of(
                Problem.LAST_ADMIN,
                "That would leave " + organization.name() + " without an admin. Make another member an admin first.");
    }

    /** The invitations that they sent go too, or they could come back through one. */
    private void stepDown(Membership membership) {
        requireAnotherAdmin(membership);
        invitations.deleteFrom(membership.organization(), membership.userId());
    }

    private void requireAnotherAdmin(Membership membership) {
        if (membership.role().name().isAdmin() && !memberships.hasOtherThan(membership, RoleName.ADMIN)) {
            throw lastAdminOf(membership.organization());
        }
    }

    private Membership membership(Access.Opened opened, UserId user) {
        return memberships
                .find(opened.organization().appId(), opened.organization().id(), user)
                .orElseThrow(() -> Refusal.notFound("member"));
    }

    private Member member(Membership membership, RoleName role) {
        return new Member(
                users.find(membership.organization().appId(), membership.userId())
                        .orElseThrow(() -> Refusal.notFound("member")),
                role,
                membership.createdAt());
    }
}
