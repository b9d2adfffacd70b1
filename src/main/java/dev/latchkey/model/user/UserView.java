package dev.latchkey.model.user;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.latchkey.model.id.UserId;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A user as they see themselves. */
@Schema(name = "User")
public record UserView(
        UserId id,
        @Nullable ExternalId externalId,
        Email email,
        boolean emailVerified,
        @Nullable Username username,
        @JsonUnwrapped Profile claims,
        List<Role> roles,
        Metadata publicMetadata,
        boolean hasPassword,
        Instant createdAt,
        Instant updatedAt,
        @Nullable Instant lastSignInAt) {

    public static UserView of(User user) {
        UserDetails details = user.details();
        return new UserView(
                user.id(),
                details.externalId(),
                details.email(),
                details.emailVerified(),
                details.username(),
                user.profile(),
                details.roles(),
                details.publicMetadata(),
                user.passwordHash() != null,
                user.createdAt(),
                user.updatedAt(),
                user.lastSignInAt());
    }
}
