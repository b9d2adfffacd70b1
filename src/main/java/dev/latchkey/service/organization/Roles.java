package dev.latchkey.service.organization;

import static java.util.stream.Collectors.joining;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.organization.OrganizationRole;
import dev.latchkey.model.organization.Permission;
import dev.latchkey.model.organization.RoleName;
import dev.latchkey.provider.database.InvitationRepository;
import dev.latchkey.provider.database.RoleRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.event.EventLog;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The roles that an App's organizations share. */
@Singleton
public class Roles {
    private static final int MAX_ROLES = 50;

    private final RoleRepository roles;
    private final EventLog events;
    private final Transactions transactions;
    private final InvitationRepository invitations;
    private final Clock clock;

    Roles(
            RoleRepository roles,
            EventLog events,
            Transactions transactions,
            InvitationRepository invitations,
            Clock clock) {
        this.roles = roles;
        this.events = events;
        this.transactions = transactions;
        this.invitations = invitations;
        this.clock = clock;
    }

    /** The built-in ones come first. */
    public List<OrganizationRole> all(App app) {
        Map<RoleName, OrganizationRole> byName = new LinkedHashMap<>();
        Stream.concat(
                        Stream.of(RoleName.MEMBER, RoleName.ADMIN).map(OrganizationRole::builtIn),
                        roles.all(app.id()).stream())
                .forEach(role -> byName.put(role.name(), role));
        return List.copyOf(byName.values());
    }

    public OrganizationRole get(App app, RoleName name) {
        return find(app, name).orElseThrow(() -> Refusal.notFound("role"));
    }

    public OrganizationRole put(App app, OrganizationRole role, Caller caller) {
        if (role.permissions().stream()
                .anyMatch(permission ->
                        permission.value().startsWith("org:") && !Permission.BUILT_IN.contains(permission))) {
            throw Refusal.invalid(
                    "permissions",
                    "may start with org: only if they are one of "
                            + Permission.BUILT_IN.stream()
                                    .map(Permission::value)
                                    .collect(joining(", ")));
        }
        return transactions.get(() -> {
            // Before, so that the change revives no invitation. After, so that none lingers unseen.
            invitations.deleteLapsed(app.id(), role.name(), clock.instant());
            roles.put(app.id(), role);
            invitations.deleteLapsed(app.id(), role.name(), clock.instant());
            if (all(app).size() > MAX_ROLES) {
                throw Refusal.of(Problem.LIMIT_REACHED);
            }
            events.record(app.id(), EventType.ROLE_UPDATED, EventData.target(role.name()), caller);
            return role;
        });
    }

    public void delete(App app, RoleName name, Caller caller) {
        transactions.run(() -> {
            invitations.deleteLapsed(app.id(), name, clock.instant());
            if (!name.isBuiltIn() && !roles.delete(app.id(), name)) {
                throw Refusal.notFound("role");
            }
            if (name.isBuiltIn() || roles.isInUse(app.id(), name)) {
                throw Refusal.of(Problem.ROLE_IN_USE);
            }
            events.record(app.id(), EventType.ROLE_DELETED, EventData.target(name), caller);
        });
    }

    /** Call it in the transaction that gives the role to someone. */
    OrganizationRole toAssign(App app, RoleName name) {
        return find(app, name).orElseThrow(() -> Refusal.invalid("role", "is not one of this App's roles"));
    }

    private Optional<OrganizationRole> find(App app, RoleName name) {
        return roles.hold(app.id(), name)
                .or(() -> Optional.of(name).filter(RoleName::isBuiltIn).map(OrganizationRole::builtIn));
    }
}
