package dev.latchkey.model.oauth;

import dev.latchkey.model.token.KeyId;
import org.jspecify.annotations.Nullable;

/**
 * What a token request says about its access token, whatever the grant.
 *
 * @param key that of the request's DPoP proof, to which the token is bound
 */
public record TokenTarget(Audience audience, @Nullable KeyId key) {
    public static final TokenTarget PLAIN = new TokenTarget(Audience.ISSUER, null);

    public String tokenType() {
        return key == null ? "Bearer" : "DPoP";
    }
}
