package dev.latchkey.model.oauth;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.id.ResourceId;
import dev.latchkey.model.net.ResourceUri;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.ScopeName;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An API of the tenant's, which tokens can be issued for. */
public record ApiResource(ResourceId id, Details details, Instant createdAt) {
    @Schema(name = "ResourceDetails")
    public record Details(
            @NotNull ResourceUri uri, @Nullable Name name, List<ScopeName> scopes) {
        /** The URI is required, so this one is never used. */
        public static final Details DEFAULTS = new Details(new ResourceUri("https://example.invalid"), null, List.of());

        public Details {
            scopes = InvalidValue.distinct("scopes", scopes, 50);
            if (!Scopes.of(scopes).within(Scopes.OF_A_USER).isEmpty()) {
                throw new InvalidValue("scopes", "must not be among Latchkey's own: " + Scopes.OF_A_USER.value());
            }
        }
    }

    public String title() {
        return requireNonNullElse(details.name(), details.uri()).value();
    }
}
