package dev.latchkey.model.authorization;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.ResourceId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.secret.Digest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A device that waits for its user (RFC 8628).
 *
 * @param approvedIn the session that said yes. An answer without one is a no
 */
public record DeviceCode(
        Digest digest,
        AppId appId,
        ClientId clientId,
        Request request,
        boolean answered,
        @Nullable SessionId approvedIn,
        Instant createdAt) {
    public static final Duration LIFE = Duration.ofMinutes(10);

    /** What it asks for, and from where. */
    public record Request(
            Scopes scopes,
            List<ResourceId> resources,
            @Nullable IpAddress address) {}

    public boolean isLiveAt(Instant now) {
        return now.isBefore(createdAt.plus(LIFE));
    }
}
