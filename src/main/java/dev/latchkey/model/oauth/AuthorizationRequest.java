package dev.latchkey.model.oauth;

import dev.latchkey.model.secret.Token;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A well-formed authorization request (OpenID Connect Core section 3.1.2.1).
 *
 * @param startedAt when the browser first brought it, so that a sign-in since then counts as a fresh one
 */
public record AuthorizationRequest(
        Client client,
        Callback callback,
        Scopes scopes,
        @Nullable ClaimsParameter claims,
        @Nullable String nonce,
        @Nullable CodeChallenge codeChallenge,
        Set<Prompt> prompts,
        @Nullable Integer maxAge,
        @Nullable Token idTokenHint,
        List<String> acrValues,
        Instant startedAt) {

    /** Everything that the user would be giving the client. */
    public Scopes toConsentTo() {
        return claims == null ? scopes : scopes.plus(claims.claims().scopes());
    }
}
