package dev.latchkey.model.session;

import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.GrantId;
import dev.latchkey.model.id.SessionId;
import org.jspecify.annotations.Nullable;

/**
 * What a manager's authority comes from, and ends with. Both are of the platform App.
 *
 * @param clientId that of the credentials, or null for the Account's owner
 * @param sessionId the owner's, or null for credentials
 * @param reclaims the session's count when the owner was authenticated. A copy of its cookie has the same session id
 * @param grantId that of the owner's token, if they came with one
 */
public record ManagerSource(
        @Nullable ClientId clientId,
        @Nullable SessionId sessionId,
        int reclaims,
        @Nullable GrantId grantId) {
    public static ManagerSource of(ClientId credentials) {
        return new ManagerSource(credentials, null, 0, null);
    }

    public static ManagerSource of(SignedIn owner) {
        Grant grant = owner.grant();
        return new ManagerSource(
                null, owner.session().id(), owner.session().reclaims(), grant == null ? null : grant.id());
    }
}
