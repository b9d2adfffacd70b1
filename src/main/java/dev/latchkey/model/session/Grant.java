package dev.latchkey.model.session;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.GrantId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.Scopes;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One authorization within a session, and so one family of refresh tokens. Only the token of the current generation
 * rotates.
 *
 * @param clientId null for the App's own sign-in API
 * @param organizationId the active organization, which counts only while the user is a member
 * @param offline whether it outlives its session (OpenID Connect Core section 11)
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
        @Nullable OrganizationId organizationId,
        boolean offline) {
    /** How long an offline grant lasts without a refresh. */
    public static final Duration OFFLINE_IDLE = Duration.ofDays(90);

    public static Grant start(GrantId id, Session session, @Nullable Client client, GrantTerms terms, Instant now) {
        boolean offline = client != null
                && client.mayStayOffline()
                && terms.scopes().contains(Scopes.OFFLINE_ACCESS)
                && session.impersonation() == null;
        return new Grant(
                id,
                session.appId(),
                session.id(),
                client == null ? null : client.id(),
                terms,
                0,
                now,
                now,
                session.organizationId(),
                offline);
    }

    /** False for an offline grant whose client has since lost the right to one. */
    public boolean isAllowedTo(Client client) {
        return !offline || client.mayStayOffline();
    }

    /** When an offline grant ends if it is not refreshed again. */
    public Instant idleEnd() {
        return rotatedAt.plus(OFFLINE_IDLE);
    }
}
