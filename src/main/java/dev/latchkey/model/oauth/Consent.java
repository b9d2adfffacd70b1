package dev.latchkey.model.oauth;

import dev.latchkey.model.id.ClientId;
import java.time.Instant;

public record Consent(ClientId clientId, Scopes scopes, Instant createdAt) {}
