package dev.latchkey.model.apikey;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.event.EventData;
import dev.latchkey.model.id.ApiKeyId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.ScopeName;
import dev.latchkey.model.text.TextValue;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A long-lived secret with which a program acts for a user or for an organization.
 *
 * @param createdBy null if the tenant made it
 */
public record ApiKey(
        ApiKeyId id,
        @Nullable UserId userId,
        @Nullable OrganizationId organizationId,
        @Nullable UserId createdBy,
        Name name,
        List<ScopeName> scopes,
        Instant createdAt,
        Instant expiresAt,
        @Nullable Instant lastUsedAt) {
    public static final String PREFIX = "lkk_";

    /** What is asked for. With no end, a key lasts a year. */
    @Schema(name = "NewApiKey")
    public record Request(
            @NotNull Name name,
            @Nullable List<ScopeName> scopes,
            @Nullable Instant expiresAt) {}

    /** The user or the organization whose keys are meant. */
    public record Owner(@Nullable UserId user, @Nullable OrganizationId organization) {
        public static Owner of(UserId user) {
            return new Owner(user, null);
        }

        public static Owner of(OrganizationId organization) {
            return new Owner(null, organization);
        }
    }

    public EventData eventData() {
        return new EventData(userId, id.value(), null, organizationId, null, null);
    }

    public TextValue subject() {
        return userId != null ? userId : requireNonNull(organizationId);
    }
}
