package dev.latchkey.model.session;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.GrantId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.SessionId;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One authorization within a session, and so one family of refresh tokens. Only the token of the current generation
 * rotates.
 *
 * @param clientId null for the App's own sign-in API
 * @param organizationId the active organization, which counts only while the user is a member
 */
public record Grant(
        GrantId id,
        AppId appId,
        SessionId sessionId,
        @Nullable ClientId clientId,
        GrantTerms terms,
        int generation,
        Instant createdAt,
        Instant rotatedAt,
        @Nullable OrganizationId organizationId) {

    public static Grant start(GrantId id, Session session, @Nullable ClientId client, GrantTerms terms, Instant now) {
        return new Grant(id, session.appId(), session.id(), client, terms, 0, now, now, session.organizationId());
    }
}
