package dev.latchkey.model.oauth;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.latchkey.model.secret.Token;
import org.jspecify.annotations.Nullable;

/** A successful reply of the token endpoint (RFC 6749 section 5.1). */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record TokenReply(
        Token accessToken,
        String tokenType,
        long expiresIn,
        @Nullable Token refreshToken,
        @Nullable Token idToken,
        @Nullable Scopes scope,
        @Nullable String issuedTokenType) {}
