package dev.latchkey.model.organization;

import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.id.ChallengeId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.user.Email;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An open invitation. Its id is that of the mailed link.
 *
 * @param invitedBy null if the tenant sent it
 */
public record OrganizationInvitation(
        ChallengeId id,
        OrganizationId organizationId,
        Email email,
        RoleName role,
        @Nullable UserId invitedBy,
        Instant createdAt,
        Instant expiresAt) {
    /** Whether it counts as the tenant's own invitation to the App. Where anyone can found an organization, a member's does not. */
    public boolean admitsTo(AppSettings app) {
        return invitedBy == null || (!app.usersCreateOrganizations() && app.allows(email));
    }
}
