package dev.latchkey.controller.view;

import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.organization.Membership;
import dev.latchkey.model.organization.Organization;
import dev.latchkey.model.organization.Permission;
import dev.latchkey.model.organization.RoleName;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.user.Metadata;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** An organization as one of its members sees it. */
@Schema(name = "Membership")
public record MembershipView(
        OrganizationId id,
        Name name,
        Metadata publicMetadata,
        RoleName role,
        List<Permission> permissions,
        Instant createdAt) {
    public static MembershipView of(Membership membership) {
        Organization organization = membership.organization();
        return new MembershipView(
                organization.id(),
                organization.details().name(),
                organization.details().publicMetadata(),
                membership.role().name(),
                membership.role().permissions(),
                organization.createdAt());
    }
}
