package dev.latchkey.model.organization;

import dev.latchkey.model.text.InvalidValue;
import java.util.List;
import java.util.stream.Stream;

/** A role that every organization of an App can give its members. An admin always has the built-in permissions. */
public record OrganizationRole(RoleName name, List<Permission> permissions) {
    public OrganizationRole {
        permissions = InvalidValue.distinct(
                "permissions",
                Stream.concat(name.isAdmin() ? Permission.BUILT_IN.stream() : Stream.empty(), permissions.stream())
                        .distinct()
                        .toList(),
                50);
    }

    /** A role as it is until the tenant changes it. */
    public static OrganizationRole builtIn(RoleName name) {
        return new OrganizationRole(name, List.of(Permission.READ_MEMBERS));
    }

    /** Whether the other role allows nothing that this one does not. */
    public boolean covers(OrganizationRole other) {
        return (name.isAdmin() || !other.name.isAdmin()) && permissions.containsAll(other.permissions);
    }
}
