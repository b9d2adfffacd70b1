package dev.latchkey.model.oauth;

import java.util.List;
import java.util.function.Predicate;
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

    /** The tenant may have taken scopes from the client since it asked. */
    public RequestedClaims within(Scopes allowed) {
        Predicate<UserClaim> released = claim -> allowed.contains(claim.scope());
        return new RequestedClaims(
                userinfo.stream().filter(released).toList(),
                idToken.stream().filter(released).toList());
    }
}
