package dev.latchkey.model.oauth;

import java.util.List;
import java.util.stream.Stream;

/** The claims that a client asked for one by one (OpenID Connect Core section 5.5). */
public record RequestedClaims(List<UserClaim> userinfo, List<UserClaim> idToken) {
    /** The scopes that would release them, which is what the user is asked to consent to. */
    public Scopes scopes() {
        return Scopes.of(Stream.concat(userinfo.stream(), idToken.stream())
                .map(UserClaim::scope)
                .distinct()
                .toArray(String[]::new));
    }
}
