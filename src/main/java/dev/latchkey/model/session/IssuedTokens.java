package dev.latchkey.model.session;

import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.secret.Token;
import org.jspecify.annotations.Nullable;

/** The tokens of one generation of a grant. The scopes are the access token's, which may be fewer than the grant's. */
public record IssuedTokens(
        SignedIn holder,
        Grant grant,
        Scopes scopes,
        Token accessToken,
        long expiresIn,
        Token refreshToken,
        String tokenType,
        @Nullable OrganizationId organizationId) {}
