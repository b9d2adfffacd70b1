package dev.latchkey.model.session;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.id.ResourceId;
import dev.latchkey.model.oauth.RequestedClaims;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.oauth.TokenTarget;
import dev.latchkey.model.token.KeyId;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What was granted, and the sign-in that it rested on, which stays as it was if the user signs in again later.
 *
 * @param key the DPoP key without which its code or refresh token is worth nothing
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record GrantTerms(
        Scopes scopes,
        @Nullable RequestedClaims claims,
        Instant authTime,
        List<AuthMethod> methods,
        List<ResourceId> resources,
        @Nullable KeyId key) {
    public GrantTerms {
        resources = requireNonNullElse(resources, List.of());
    }

    public static GrantTerms of(Session session, Scopes scopes, @Nullable RequestedClaims claims, TokenTarget target) {
        return new GrantTerms(
                scopes,
                claims,
                session.authenticatedAt(),
                session.methods(),
                target.audience().ids(),
                target.key());
    }

    public GrantTerms boundTo(@Nullable KeyId other) {
        return new GrantTerms(scopes, claims, authTime, methods, resources, other);
    }

    /** RFC 9449 sections 5 and 10 */
    public void requireKeyOf(TokenTarget target) {
        if (key != null && !key.equals(target.key())) {
            throw new OAuthRefusal(
                    target.key() == null ? OAuthRefusal.Code.INVALID_DPOP_PROOF : OAuthRefusal.Code.INVALID_GRANT,
                    "This grant needs a DPoP proof by the key that it is bound to.");
        }
    }

    public List<String> amr() {
        Stream<String> summary = Assurance.of(methods) == Assurance.MULTI_FACTOR ? Stream.of("mfa") : Stream.empty();
        return Stream.concat(methods.stream().map(AuthMethod::amr), summary)
                .distinct()
                .toList();
    }
}
