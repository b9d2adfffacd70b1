package dev.latchkey.service.organization;

import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.organization.Agent;
import dev.latchkey.model.organization.Membership;
import dev.latchkey.model.organization.Organization;
import dev.latchkey.model.organization.OrganizationRole;
import dev.latchkey.model.organization.Permission;
import dev.latchkey.provider.database.MembershipRepository;
import dev.latchkey.provider.database.OrganizationRepository;
import dev.latchkey.provider.database.Transactions;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lets an agent at an organization. To someone who is not a member, it does not exist. */
@Singleton
class Access {
    private final OrganizationRepository organizations;
    private final MembershipRepository memberships;
    private final Transactions transactions;

    Access(OrganizationRepository organizations, MembershipRepository memberships, Transactions transactions) {
        this.organizations = organizations;
        this.memberships = memberships;
        this.transactions = transactions;
    }

    /**
     * An organization as one agent finds it.
     *
     * @param own null for the tenant
     */
    record Opened(Organization organization, @Nullable Membership own) {
        Opened require(Permission permission) {
            if (own != null) {
                own.require(permission);
            }
            return this;
        }

        void requireSayOver(OrganizationRole role) {
            if (own != null && !own.require(Permission.MANAGE_MEMBERS).mayAssign(role)) {
                throw Refusal.of(
                        Problem.PERMISSION_DENIED, "The role " + role.name().value() + " allows more than your own.");
            }
        }
    }

    Opened open(Agent agent, OrganizationId id) {
        return opened(agent, organizations.find(agent.app().id(), id));
    }

    /** The agent's role is read under the lock, so one that has just been taken away no longer counts. */
    <T> T change(Agent agent, OrganizationId id, Function<Opened, T> work) {
        return transactions.get(
                () -> work.apply(opened(agent, organizations.lock(agent.app().id(), id))));
    }

    private Opened opened(Agent agent, Optional<Organization> found) {
        UserId member = agent.member();
        return found.flatMap(organization -> member == null
                        ? Optional.of(new Opened(organization, null))
                        : memberships
                                .find(organization.appId(), organization.id(), member)
                                .map(own -> new Opened(organization, own)))
                .orElseThrow(() -> Refusal.notFound("organization"));
    }
}
