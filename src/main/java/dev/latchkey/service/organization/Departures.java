package dev.latchkey.service.organization;

import dev.latchkey.model.app.App;
import dev.latchkey.model.cleanup.Cleanup;
import dev.latchkey.model.cleanup.CleanupKind;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.organization.Agent;
import dev.latchkey.provider.database.MembershipRepository;
import dev.latchkey.provider.database.OrganizationRepository;
import dev.latchkey.service.cleanup.CleanupHandler;
import dev.latchkey.service.cleanup.Cleanups;
import jakarta.inject.Singleton;
import java.util.List;

/** Takes a deleted user out of their organizations. One whose admin they are, with nobody else in it, goes with them. */
@Singleton
public class Departures implements CleanupHandler {
    private static final int BATCH = 20;

    private final OrganizationRepository organizationRows;
    private final MembershipRepository memberships;
    private final Organizations organizations;
    private final Members members;
    private final Cleanups cleanups;

    Departures(
            OrganizationRepository organizationRows,
            MembershipRepository memberships,
            Organizations organizations,
            Members members,
            Cleanups cleanups) {
        this.organizationRows = organizationRows;
        this.memberships = memberships;
        this.organizations = organizations;
        this.members = members;
        this.cleanups = cleanups;
    }

    /** Call it in the transaction that deletes the user. It refuses the last admin of other members. */
    public void release(App app, UserId user, Caller caller) {
        List<OrganizationId> some = memberships.organizationsOf(app.id(), user, BATCH + 1);
        if (some.isEmpty()) {
            return;
        }
        if (some.size() <= BATCH) {
            some.forEach(id -> organizationRows.lock(app.id(), id));
        }
        memberships
                .lockAndFindDependingOn(app.id(), user)
                .flatMap(id -> organizationRows.find(app.id(), id))
                .ifPresent(organization -> {
                    throw Members.lastAdminOf(organization);
                });
        if (some.size() <= BATCH) {
            some.forEach(id -> leave(app, id, user, caller));
        } else {
            cleanups.add(app.id(), kind(), user, caller.on(null));
        }
    }

    @Override
    public CleanupKind kind() {
        return CleanupKind.MEMBERSHIPS;
    }

    @Override
    public boolean doSome(App app, Cleanup cleanup) {
        UserId user = new UserId(cleanup.subject());
        Caller caller = cleanup.details(Caller.class);
        List<OrganizationId> some = memberships.organizationsOf(app.id(), user, BATCH);
        some.forEach(id -> leave(app, id, user, caller));
        return some.size() == BATCH;
    }

    private void leave(App app, OrganizationId id, UserId user, Caller caller) {
        organizationRows
                .lock(app.id(), id)
                .flatMap(locked -> memberships.find(app.id(), id, user))
                .ifPresent(membership -> {
                    if (membership.role().name().isAdmin() && !memberships.hasOtherThan(membership, null)) {
                        organizations.delete(Agent.tenant(app, caller), id);
                    } else {
                        members.drop(membership, caller);
                    }
                });
    }
}
