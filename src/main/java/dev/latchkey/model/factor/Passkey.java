package dev.latchkey.model.factor;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.PasskeyId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.text.Name;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A WebAuthn credential.
 *
 * @param publicKey the attested credential data, in base64url
 */
public record Passkey(
        PasskeyId id,
        AppId appId,
        UserId userId,
        Name name,
        String credentialId,
        String publicKey,
        String rpId,
        long signCount,
        Instant createdAt,
        @Nullable Instant lastUsedAt) {}
