package dev.latchkey.model.organization;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.user.Metadata;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

public record Organization(OrganizationId id, AppId appId, Details details, Instant createdAt) {
    @Schema(name = "OrganizationDetails")
    public record Details(@NotNull Name name, Metadata publicMetadata, Metadata privateMetadata) {
        /** The name is required, so this one is never used. */
        public static final Details DEFAULTS = of(new Name("none"));

        public static Details of(Name name) {
            return new Details(name, Metadata.EMPTY, Metadata.EMPTY);
        }
    }

    public String name() {
        return details.name().value();
    }
}
