package dev.latchkey.model.session;

import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.SessionId;
import org.jspecify.annotations.Nullable;

/**
 * What a manager's authority comes from, and ends with. Both are of the platform App.
 *
 * @param clientId that of the credentials, or null for the Account's owner
 * @param sessionId the owner's, or null for credentials
 */
public record ManagerSource(
        @Nullable ClientId clientId, @Nullable SessionId sessionId) {}
