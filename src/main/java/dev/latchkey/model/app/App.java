package dev.latchkey.model.app;

import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An App. The platform App alone has no Account. */
public record App(AppId id, @Nullable AccountId accountId, AppSettings settings, Instant createdAt, Instant updatedAt) {
    public String name() {
        return settings.name().value();
    }
}
