package dev.latchkey.model.oauth;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Secret;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

public record Client(ClientId id, AppId appId, ClientSettings settings, List<StoredSecret> secrets, Instant createdAt) {

    /** A secret's hash. It has an end once a newer secret has replaced it. */
    public record StoredSecret(Digest digest, @Nullable Instant expiresAt) {
        public boolean isLiveAt(Instant now) {
            return expiresAt == null || now.isBefore(expiresAt);
        }
    }

    public boolean accepts(Secret secret, Instant now) {
        Digest offered = secret.digest();
        return secrets.stream().anyMatch(stored -> stored.digest().matches(offered) && stored.isLiveAt(now));
    }

    public String displayName() {
        return settings.clientName() == null
                ? id.value()
                : settings.clientName().value();
    }
}
