package dev.latchkey.model.token;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.secret.Sealed;
import java.time.Instant;

/** A signing key as the database holds it. Its kid is the RFC 7638 thumbprint of the public key. */
public record StoredKey(
        AppId appId,
        String kid,
        TokenType tokenType,
        SigningAlgorithm algorithm,
        KeyState state,
        String publicJwk,
        Sealed privateKey,
        Instant createdAt) {}
