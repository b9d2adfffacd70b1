package dev.latchkey.service.organization;

import dev.latchkey.model.app.App;
import dev.latchkey.model.cleanup.CleanupKind;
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
import dev.latchkey.model.organization.Organization;
import dev.latchkey.model.organization.Permission;
import dev.latchkey.model.organization.RoleName;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.SearchText;
import dev.latchkey.provider.database.MembershipRepository;
import dev.latchkey.provider.database.OrganizationRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.cleanup.Cleanups;
import dev.latchkey.service.event.EventLog;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

@Singleton
public class Organizations {
    /** Someone who is in this many cannot create another. */
    private static final int MAX_PER_USER = 100;

    private final OrganizationRepository organizations;
    private final MembershipRepository memberships;
    private final Members members;
    private final Access access;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;
    private final Cleanups cleanups;

    Organizations(
            OrganizationRepository organizations,
            MembershipRepository memberships,
            Members members,
            Access access,
            EventLog events,
            Transactions transactions,
            Clock clock,
            Cleanups cleanups) {
        this.cleanups = cleanups;
        this.organizations = organizations;
        this.memberships = memberships;
        this.members = members;
        this.access = access;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
    }

    /** A user who creates one is its first admin. The tenant may name one. */
    public Organization create(Agent agent, Organization.Details details, @Nullable UserId admin) {
        App app = agent.app();
        UserId creator = agent.member();
        if (creator != null && !areOpenToUsers(app)) {
            throw Refusal.of(Problem.PERMISSION_DENIED, "This App does not let users create organizations.");
        }
        if (creator != null
                && memberships.organizationsOf(app.id(), creator, MAX_PER_USER).size() >= MAX_PER_USER) {
            throw Refusal.of(Problem.LIMIT_REACHED);
        }
        Organization organization = new Organization(OrganizationId.random(), app.id(), details, clock.instant());
        UserId first = creator != null ? creator : admin;
        return transactions.get(() -> {
            organizations.save(organization);
            record(organization, EventType.ORGANIZATION_CREATED, agent.caller());
            if (first != null) {
                members.add(Agent.tenant(app, agent.caller()), organization.id(), first, RoleName.ADMIN);
            }
            return organization;
        });
    }

    public boolean areOpenToUsers(App app) {
        return !app.id().isPlatform() && app.settings().usersCreateOrganizations();
    }

    public Page<Organization> search(App app, @Nullable SearchText query, PageRequest page) {
        return organizations.page(app.id(), query, page);
    }

    public Organization get(Agent agent, OrganizationId id) {
        return access.open(agent, id).organization();
    }

    /** Refuses a member whose role lacks the permission. */
    public void require(Agent agent, OrganizationId id, Permission permission) {
        access.open(agent, id).require(permission);
    }

    /** The same, and the member keeps their place and role until the caller's transaction ends. */
    public void hold(Agent agent, OrganizationId id, Permission permission) {
        access.change(agent, id, opened -> opened.require(permission));
    }

    public Organization update(Agent agent, OrganizationId id, UnaryOperator<Organization.Details> change) {
        return access.change(agent, id, opened -> {
            Organization before = opened.require(Permission.UPDATE).organization();
            Organization after =
                    new Organization(id, before.appId(), change.apply(before.details()), before.createdAt());
            organizations.save(after);
            return record(after, EventType.ORGANIZATION_UPDATED, agent.caller());
        });
    }

    public Organization rename(Agent agent, OrganizationId id, Name name) {
        return update(
                agent,
                id,
                details -> new Organization.Details(name, details.publicMetadata(), details.privateMetadata()));
    }

    public void delete(Agent agent, OrganizationId id) {
        access.change(agent, id, opened -> {
            organizations.detach(opened.require(Permission.DELETE).organization());
            cleanups.add(agent.app().id(), CleanupKind.ORGANIZATION, id);
            return record(opened.organization(), EventType.ORGANIZATION_DELETED, agent.caller());
        });
    }

    private Organization record(Organization organization, EventType type, Caller caller) {
        events.record(organization.appId(), type, EventData.target(organization.id()), caller);
        return organization;
    }
}
