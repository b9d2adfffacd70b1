package dev.latchkey.controller.pages.oauth;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.app.App;
import dev.latchkey.model.authorization.AuthorizationRequest;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.net.RedirectUri;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.oauth.Callback;
import dev.latchkey.model.oauth.ClaimsParameter;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.CodeChallenge;
import dev.latchkey.model.oauth.GrantType;
import dev.latchkey.model.oauth.Prompt;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.text.WireName;
import dev.latchkey.service.client.ClientDirectory;
import dev.latchkey.service.oauth.Authorization;
import dev.latchkey.service.oauth.RequestStarts;
import dev.latchkey.service.oauth.ScopePolicy;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parses an authorization request in two stages, since a fault may be sent to the client only once its URI is trusted. */
@Singleton
class AuthorizationRequests {
    /** Added by this server before the browser is sent to sign in. */
    private static final String STARTED_AT = "latchkey_started_at";

    private static final int MAX_STATE = 4096;

    private final ClientDirectory clients;
    private final Authorization authorization;
    private final RequestStarts starts;

    AuthorizationRequests(ClientDirectory clients, Authorization authorization, RequestStarts starts) {
        this.clients = clients;
        this.authorization = authorization;
        this.starts = starts;
    }

    record Trusted(Client client, Callback callback) {}

    /** RFC 6749 section 4.1.2.1: a fault found here is shown to the user, and never redirected. */
    Trusted trust(App app, Parameters given) {
        Client client = clients.get(app.id(), given.required("client_id", ClientId::new))
                .orElseThrow(() -> Refusal.invalid("client_id", "is not a client of this App"));
        String uri = given.required("redirect_uri", text -> text);
        if (client.settings().redirectUris().stream().noneMatch(known -> known.admits(uri))) {
            throw Refusal.invalid(
                    "redirect_uri", TypedText.printable(uri, Urls.MAX_LENGTH) + " is not registered for this client");
        }
        Callback.Mode mode = WireName.find(Callback.Mode.class, outerOrInner(given, "response_mode"))
                .orElse(Callback.Mode.QUERY);
        String state = outerOrInner(given, "state");
        return new Trusted(
                client,
                new Callback(new RedirectUri(uri), mode, state.isEmpty() || state.length() > MAX_STATE ? null : state));
    }

    AuthorizationRequest parse(App app, Trusted trusted, Parameters given) {
        Client client = trusted.client();
        requireSupported(client, given);
        given.text("state", MAX_STATE);
        given.optional("response_mode", mode -> WireName.parse(Callback.Mode.class, mode));
        Scopes scopes =
                ScopePolicy.grantable(client, requireNonNullElse(given.optional("scope", Scopes::new), Scopes.NONE));

        return new AuthorizationRequest(
                client,
                trusted.callback(),
                scopes,
                given.optional(
                        "claims",
                        json -> ClaimsParameter.parse(json, client.settings().allowedScopes())),
                given.text("nonce", 1024),
                codeChallenge(client, given),
                requireNonNullElse(given.optional("prompt", Prompt::parseAll), Set.of()),
                given.optional("max_age", Parameters::wholeNumber),
                given.optional("id_token_hint", Token::new),
                List.of(given.raw("acr_values").split(" ")),
                starts.startOf(app, identityOf(given), given.optional(STARTED_AT, Token::new)));
    }

    Parameters withStart(App app, AuthorizationRequest request, Parameters given) {
        return given.with(
                STARTED_AT,
                starts.mark(app, identityOf(given), request.startedAt()).value());
    }

    private static Digest identityOf(Parameters given) {
        return Digest.of(Stream.of("client_id", "state", "nonce", "code_challenge", "request_uri")
                .map(given::raw)
                .map(Urls::encode)
                .collect(joining("&")));
    }

    private static void requireSupported(Client client, Parameters given) {
        // OpenID Connect Core section 6
        if (given.has("request")) {
            throw new OAuthRefusal(OAuthRefusal.Code.REQUEST_NOT_SUPPORTED, "Request objects are not supported.");
        }
        if (given.has("request_uri")) {
            throw new OAuthRefusal(OAuthRefusal.Code.REQUEST_URI_NOT_SUPPORTED, "Request objects are not supported.");
        }
        if (!given.required("response_type", text -> text).equals("code")) {
            throw new OAuthRefusal(OAuthRefusal.Code.UNSUPPORTED_RESPONSE_TYPE, "The only response type is code.");
        }
        if (!client.settings().allows(GrantType.AUTHORIZATION_CODE)) {
            throw new OAuthRefusal(
                    OAuthRefusal.Code.UNAUTHORIZED_CLIENT, "The client may not use the authorization code grant.");
        }
    }

    /** RFC 7636 section 4.4.1 */
    private static @Nullable CodeChallenge codeChallenge(Client client, Parameters given) {
        boolean required = client.settings().isPublic() || client.settings().requirePkce();
        if (!required && !given.has("code_challenge") && !given.has("code_challenge_method")) {
            return null;
        }
        if (given.has("code_challenge") && !"S256".equals(given.optional("code_challenge_method", text -> text))) {
            throw Refusal.invalid("code_challenge_method", "must be S256");
        }
        return given.required("code_challenge", CodeChallenge::new);
    }

    private String outerOrInner(Parameters given, String name) {
        return given.has(name) || !given.has("request")
                ? given.raw(name)
                : authorization.peekInto(new Token(given.raw("request")), name).orElse("");
    }
}
