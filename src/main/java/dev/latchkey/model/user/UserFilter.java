package dev.latchkey.model.user;

import dev.latchkey.model.text.SearchText;
import org.jspecify.annotations.Nullable;

/** Which users to list. All that is given must hold, and each part but the query names at most one user. */
public record UserFilter(
        @Nullable Email email,
        @Nullable Username username,
        @Nullable ExternalId externalId,
        @Nullable SearchText query) {
    public static UserFilter matching(@Nullable SearchText query) {
        return new UserFilter(null, null, null, query);
    }

    public boolean isExact() {
        return email != null || username != null || externalId != null;
    }
}
