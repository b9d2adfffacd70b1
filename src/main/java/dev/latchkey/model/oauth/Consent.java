package dev.latchkey.model.oauth;

import dev.latchkey.model.id.ClientId;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(name = "GivenConsent")
public record Consent(ClientId clientId, Scopes scopes, Instant createdAt) {}
