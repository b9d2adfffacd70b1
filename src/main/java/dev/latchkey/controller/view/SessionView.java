package dev.latchkey.controller.view;

import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.session.Session;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "Session")
public record SessionView(
        SessionId id,
        boolean current,
        List<AuthMethod> methods,
        @Nullable IpAddress ipAddress,
        @Nullable String userAgent,
        Instant createdAt,
        Instant lastActiveAt,
        Instant expiresAt,
        boolean impersonated) {

    public static SessionView of(Session session, @Nullable SessionId current) {
        return new SessionView(
                session.id(),
                session.id().equals(current),
                session.methods(),
                session.ipAddress(),
                session.userAgent(),
                session.createdAt(),
                session.lastActiveAt(),
                session.expiresAt(),
                session.impersonation() != null);
    }
}
