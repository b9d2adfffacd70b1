package dev.latchkey.model.session;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.latchkey.model.oauth.RequestedClaims;
import dev.latchkey.model.oauth.Scopes;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What was granted, and the sign-in that it rested on, which stays as it was if the user signs in again later. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record GrantTerms(Scopes scopes, @Nullable RequestedClaims claims, Instant authTime, List<AuthMethod> methods) {

    public static GrantTerms of(Session session, Scopes scopes, @Nullable RequestedClaims claims) {
        return new GrantTerms(scopes, claims, session.authenticatedAt(), session.methods());
    }

    public List<String> amr() {
        Stream<String> summary = Assurance.of(methods) == Assurance.MULTI_FACTOR ? Stream.of("mfa") : Stream.empty();
        return Stream.concat(methods.stream().map(AuthMethod::amr), summary)
                .distinct()
                .toList();
    }
}
