package dev.latchkey.model.social;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.IdentityId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.user.User;
import java.time.Instant;

/** An identity at a provider that signs a user in. */
public record Identity(IdentityId id, AppId appId, UserId userId, ExternalIdentity external, Instant createdAt) {
    /** All of them are read at once, for the account page and the export. */
    public static final int MAX_PER_USER = 50;

    public static Identity of(User user, ExternalIdentity external, Instant now) {
        return new Identity(IdentityId.random(), user.appId(), user.id(), external, now);
    }
}
