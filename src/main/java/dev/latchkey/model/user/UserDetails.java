package dev.latchkey.model.user;

import dev.latchkey.model.text.InvalidValue;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a tenant can set on a user, apart from the profile and the password. */
public record UserDetails(
        @NotNull Email email,
        boolean emailVerified,
        @Nullable Username username,
        List<Role> roles,
        Metadata publicMetadata,
        Metadata privateMetadata,
        boolean banned,
        @Nullable Instant expiresAt,
        @Nullable ExternalId externalId) {

    public static final int MAX_ROLES = 50;

    /** The address is required, so this one is never used. */
    public static final UserDetails DEFAULTS = of(new Email("nobody@example.invalid"));

    public UserDetails {
        roles = InvalidValue.distinct("roles", roles, MAX_ROLES);
    }

    public static UserDetails of(Email email) {
        return new UserDetails(email, false, null, List.of(), Metadata.EMPTY, Metadata.EMPTY, false, null, null);
    }

    public UserDetails withEmail(Email address, boolean verified) {
        return new UserDetails(
                address, verified, username, roles, publicMetadata, privateMetadata, banned, expiresAt, externalId);
    }

    public UserDetails withUsername(@Nullable Username name) {
        return new UserDetails(
                email, emailVerified, name, roles, publicMetadata, privateMetadata, banned, expiresAt, externalId);
    }

    public boolean hasRolesAndMetadataOf(UserDetails other) {
        return roles.equals(other.roles)
                && publicMetadata.equals(other.publicMetadata)
                && privateMetadata.equals(other.privateMetadata);
    }

    public UserDetails withBan(boolean ban) {
        return new UserDetails(
                email, emailVerified, username, roles, publicMetadata, privateMetadata, ban, expiresAt, externalId);
    }
}
