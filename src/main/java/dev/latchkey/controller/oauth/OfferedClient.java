package dev.latchkey.controller.oauth;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.latchkey.controller.http.AuthorizationHeader;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.service.oauth.ClientAuthentication;
import io.vertx.ext.web.RoutingContext;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a client's id and secret from the Basic header or from the form (RFC 6749 section 2.3.1). */
final class OfferedClient {
    private static final String JWT_BEARER = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

    private OfferedClient() {}

    static ClientAuthentication.Offered from(RoutingContext http, Parameters form) {
        Optional<String> basic = AuthorizationHeader.credentials(http, "Basic");
        if (form.has("client_assertion") || form.has("client_assertion_type")) {
            return withAssertion(form, basic.isPresent());
        }
        if (basic.isEmpty()) {
            return offered(form.optional("client_id", text -> text), form.optional("client_secret", text -> text));
        }
        ClientAuthentication.Offered offered = decode(basic.get());
        // RFC 6749 section 2.3: one method of authentication a request.
        if (form.has("client_secret")
                || (form.has("client_id")
                        && !form.raw("client_id")
                                .equals(requireNonNull(offered.clientId()).value()))) {
            throw new OAuthRefusal(
                    OAuthRefusal.Code.INVALID_REQUEST,
                    "Send the client's credentials in the header or in the form, not in both.");
        }
        return offered;
    }

    /** RFC 7523 section 2.2 */
    private static ClientAuthentication.Offered withAssertion(Parameters form, boolean hasHeader) {
        if (hasHeader || form.has("client_secret")) {
            throw new OAuthRefusal(OAuthRefusal.Code.INVALID_REQUEST, "Send a secret or an assertion, not both.");
        }
        if (!form.raw("client_assertion_type").equals(JWT_BEARER)) {
            throw new OAuthRefusal(
                    OAuthRefusal.Code.INVALID_CLIENT, "client_assertion_type must be " + JWT_BEARER + ".");
        }
        return new ClientAuthentication.Offered(
                form.optional("client_id", ClientId::new), null, form.required("client_assertion", Token::new));
    }

    private static ClientAuthentication.Offered decode(String base64) {
        AuthorizationHeader.Basic basic = AuthorizationHeader.basic(base64)
                .orElseThrow(() -> new OAuthRefusal(
                        OAuthRefusal.Code.INVALID_CLIENT,
                        "The Basic credentials are not form-encoded and then base64-encoded."));
        return offered(basic.user(), basic.password());
    }

    private static ClientAuthentication.Offered offered(@Nullable String id, @Nullable String secret) {
        ClientId clientId = InvalidValue.ifValid(() -> new ClientId(requireNonNullElse(id, "")))
                .orElseThrow(() -> new OAuthRefusal(OAuthRefusal.Code.INVALID_CLIENT, "The request names no client."));
        return new ClientAuthentication.Offered(
                clientId, secret == null || secret.isBlank() ? null : new Secret(secret.strip()), null);
    }
}
