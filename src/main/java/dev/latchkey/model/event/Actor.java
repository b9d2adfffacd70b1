package dev.latchkey.model.event;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.latchkey.model.id.CredentialId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.text.WireName;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Who did something. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Actor(Kind type, @Nullable String id) {
    @Schema(name = "ActorType")
    public enum Kind implements WireName {
        /** Someone who is not signed in. */
        VISITOR,
        USER,
        OWNER,
        CREDENTIAL,
        SYSTEM;

        /** Whether anyone can be this, as opposed to the App's tenant or the server. */
        public boolean isPublic() {
            return this == VISITOR || this == USER;
        }
    }

    public static final Actor VISITOR = new Actor(Kind.VISITOR, null);

    /** Null for anyone but an Account's credentials. */
    public @Nullable CredentialId credential() {
        return type == Kind.CREDENTIAL && id != null ? new CredentialId(id) : null;
    }

    public static Actor user(UserId id) {
        return new Actor(Kind.USER, id.value());
    }
}
