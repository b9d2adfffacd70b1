package dev.latchkey.model.account;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.CredentialId;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.oauth.KeySet;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.text.Name;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Machine access to the management API. It signs in as a client of the platform App.
 *
 * @param appIds the only Apps that it may reach, or null for all of the Account's
 */
public record Credential(
        CredentialId id,
        AccountId accountId,
        ClientId clientId,
        Name name,
        Scopes scopes,
        @Nullable List<AppId> appIds,
        Keys keys,
        Instant createdAt) {
    /** The public keys by which it authenticates instead of a secret (RFC 7523). */
    @Schema(name = "CredentialKeys")
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Keys(@Nullable KeySet jwks, @Nullable WebUrl jwksUri) {
        public static final Keys NONE = new Keys(null, null);

        public boolean isEmpty() {
            return equals(NONE);
        }
    }
}
