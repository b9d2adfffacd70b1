package dev.latchkey.model.account;

import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.user.Email;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An Account as its server's operator sees it. */
public record AccountSummary(
        AccountId id,
        Name name,
        UserId ownerId,
        Email ownerEmail,
        Instant createdAt,
        @Nullable Instant suspendedAt,
        long apps,
        long mailToStrangers) {
    /** Each part that is given narrows the list. */
    public record Filter(
            @Nullable AccountId id,
            @Nullable Email owner,
            @Nullable AppId app,
            boolean onlySuspended) {}
}
