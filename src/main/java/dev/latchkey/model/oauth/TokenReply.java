package dev.latchkey.model.oauth;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.secret.Token;
import org.jspecify.annotations.Nullable;

/**
 * A successful reply of the token endpoint (RFC 6749 section 5.1).
 *
 * @param organizationId the access token's org_id, since a client should not have to read its access token
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record TokenReply(
        Token accessToken,
        String tokenType,
        long expiresIn,
        @Nullable Token refreshToken,
        @Nullable Token idToken,
        @Nullable Scopes scope,
        @Nullable String issuedTokenType,
        @Nullable OrganizationId organizationId) {}
