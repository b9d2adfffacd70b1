package dev.latchkey.model.organization;

import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.UserId;
import java.time.Instant;

public record Membership(Organization organization, UserId userId, OrganizationRole role, Instant createdAt) {
    public Membership require(Permission permission) {
        if (!may(permission)) {
            throw Refusal.of(Problem.PERMISSION_DENIED, "Your role lacks the permission " + permission.value() + ".");
        }
        return this;
    }

    public boolean may(Permission permission) {
        return role.permissions().contains(permission);
    }

    /** Whether this member may give the role to someone else, or take it from them. */
    public boolean mayAssign(OrganizationRole other) {
        return may(Permission.MANAGE_MEMBERS) && (role.name().isAdmin() || role.covers(other));
    }
}
