package dev.latchkey.controller.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.model.secret.Token;
import io.vertx.ext.web.RoutingContext;
import java.net.URLDecoder;
import java.util.Base64;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

public final class AuthorizationHeader {
    private AuthorizationHeader() {}

    public record Basic(String user, String password) {
        @Override
        public String toString() {
            return "Basic[hidden]";
        }
    }

    /** RFC 6750 section 2.1 */
    public static Optional<Token> bearer(RoutingContext http) {
        return credentials(http, "Bearer").map(Token::new);
    }

    /** What follows the scheme, whose case does not count (RFC 9110 section 11.1). */
    public static Optional<String> credentials(RoutingContext http, String scheme) {
        return credentials(http.request().getHeader("Authorization"), scheme);
    }

    /** Each half is form-encoded before the two are joined (RFC 6749 section 2.3.1). Empty if they are not. */
    public static Optional<Basic> basic(String base64) {
        try {
            String[] halves = new String(Base64.getDecoder().decode(base64), UTF_8).split(":", 2);
            return Optional.of(new Basic(
                    URLDecoder.decode(halves[0], UTF_8),
                    halves.length == 2 ? URLDecoder.decode(halves[1], UTF_8) : ""));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    static Optional<String> credentials(@Nullable String header, String scheme) {
        return header != null && header.regionMatches(true, 0, scheme + " ", 0, scheme.length() + 1)
                ? Optional.of(header.substring(scheme.length()).strip())
                : Optional.empty();
    }
}
