package dev.latchkey.model.oauth;

import dev.latchkey.model.id.RegistrationTokenId;
import java.time.Instant;

/** An initial access token (RFC 7591 section 3). */
public record RegistrationToken(RegistrationTokenId id, int usesLeft, Instant createdAt, Instant expiresAt) {}
