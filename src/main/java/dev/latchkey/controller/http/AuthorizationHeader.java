package dev.latchkey.controller.http;

import dev.latchkey.model.secret.Token;
import io.vertx.ext.web.RoutingContext;
import java.util.Optional;

public final class AuthorizationHeader {
    private AuthorizationHeader() {}

    /** RFC 6750 section 2.1 */
    public static Optional<Token> bearer(RoutingContext http) {
        return credentials(http, "Bearer").map(Token::new);
    }

    /** What follows the scheme, whose case does not count (RFC 9110 section 11.1). */
    public static Optional<String> credentials(RoutingContext http, String scheme) {
        String header = http.request().getHeader("Authorization");
        boolean matches = header != null && header.regionMatches(true, 0, scheme + " ", 0, scheme.length() + 1);
        return matches ? Optional.of(header.substring(scheme.length()).strip()) : Optional.empty();
    }
}
