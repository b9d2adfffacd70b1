package dev.latchkey.model.organization;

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
        Instant expiresAt) {}
