package dev.latchkey.model.session;

import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.net.IpAddress;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One sign-in of one user on one device. It ends at {@code expiresAt} unless it is used before.
 *
 * @param organizationId the organization that is active when one of its grants begins
 * @param reclaims how often its user has shut out whoever else may hold it
 */
public record Session(
        SessionId id,
        AppId appId,
        UserId userId,
        List<AuthMethod> methods,
        @Nullable IpAddress ipAddress,
        @Nullable String userAgent,
        Instant createdAt,
        Instant authenticatedAt,
        Instant lastActiveAt,
        Instant expiresAt,
        @Nullable Impersonation impersonation,
        @Nullable OrganizationId organizationId,
        int reclaims) {
    public boolean isLiveAt(Instant now) {
        return now.isBefore(expiresAt);
    }

    public Session usedAt(Instant now, AppSettings settings) {
        Instant end = impersonation == null ? settings.sessionEnd(authenticatedAt, now) : impersonation.endsAt();
        return activeAt(now, end);
    }

    public Session activeAt(Instant now, Instant end) {
        return new Session(
                id,
                appId,
                userId,
                methods,
                ipAddress,
                userAgent,
                createdAt,
                authenticatedAt,
                now,
                end,
                impersonation,
                organizationId,
                reclaims);
    }

    /** The same session after its user has signed in once more. */
    public Session renewedBy(Session signIn) {
        return new Session(
                id,
                appId,
                userId,
                signIn.methods,
                signIn.ipAddress,
                signIn.userAgent,
                createdAt,
                signIn.authenticatedAt,
                signIn.lastActiveAt,
                signIn.expiresAt,
                impersonation,
                signIn.organizationId == null ? organizationId : signIn.organizationId,
                reclaims);
    }

    /** The session as a token's holder may rely on it: a later sign-in in the same browser was not theirs. */
    public Session asGranted(GrantTerms terms) {
        return new Session(
                id,
                appId,
                userId,
                terms.methods(),
                ipAddress,
                userAgent,
                createdAt,
                terms.authTime(),
                lastActiveAt,
                expiresAt,
                impersonation,
                organizationId,
                reclaims);
    }
}
