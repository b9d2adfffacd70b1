package dev.latchkey.model.token;

import java.time.Duration;

/**
 * An App's public keys as a finished document (RFC 7517 section 5).
 *
 * @param complete whether it has a key for each algorithm that a client may choose for its ID tokens
 */
public record Jwks(String json, String etag, boolean complete) {
    /** How long a verifier may cache it, and so how long a new key must be published before it signs. */
    public static final Duration CACHE_LIFE = Duration.ofMinutes(5);
}
