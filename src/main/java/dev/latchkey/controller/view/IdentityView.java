package dev.latchkey.controller.view;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.latchkey.model.id.IdentityId;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.social.Identity;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(name = "Identity")
public record IdentityView(IdentityId id, @JsonUnwrapped ExternalIdentity external, Instant createdAt) {
    public static IdentityView of(Identity identity) {
        return new IdentityView(identity.id(), identity.external(), identity.createdAt());
    }
}
