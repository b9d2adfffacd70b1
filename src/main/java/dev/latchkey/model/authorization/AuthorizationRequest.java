package dev.latchkey.model.authorization;

import dev.latchkey.model.oauth.Callback;
import dev.latchkey.model.oauth.ClaimsParameter;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.CodeChallenge;
import dev.latchkey.model.oauth.Prompt;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.oauth.TokenTarget;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.Assurance;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A well-formed authorization request (OpenID Connect Core section 3.1.2.1).
 *
 * @param startedAt when the browser first brought it, so that a sign-in since then counts as a fresh one
 * @param pushed the stored request that it came from (RFC 9126), which its code spends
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
        Instant startedAt,
        TokenTarget target,
        @Nullable Digest pushed) {

    /** Everything that the user would be giving the client. */
    public Scopes toConsentTo() {
        return target.audience()
                .toConsentTo(scopes.plus(
                        claims == null ? Scopes.NONE : claims.claims().scopes()));
    }

    /** Whether the client asks for acr 2 and would not take 1. */
    public boolean asksForSecondFactor() {
        List<String> asked = claims == null || claims.essentialAcr().isEmpty() ? acrValues : claims.essentialAcr();
        return Assurance.leastOf(asked).filter(Assurance.MULTI_FACTOR::equals).isPresent();
    }
}
