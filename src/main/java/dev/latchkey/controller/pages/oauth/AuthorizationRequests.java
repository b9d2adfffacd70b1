package dev.latchkey.controller.pages.oauth;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.Futures;
import dev.latchkey.model.app.App;
import dev.latchkey.model.authorization.AuthorizationRequest;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.net.RedirectUri;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.oauth.Audience;
import dev.latchkey.model.oauth.Callback;
import dev.latchkey.model.oauth.ClaimsParameter;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.CodeChallenge;
import dev.latchkey.model.oauth.GrantType;
import dev.latchkey.model.oauth.Prompt;
import dev.latchkey.model.oauth.ScopePolicy;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.oauth.TokenTarget;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.token.KeyId;
import dev.latchkey.service.client.ApiResources;
import dev.latchkey.service.client.MetadataDocuments;
import dev.latchkey.service.oauth.Authorization;
import dev.latchkey.service.oauth.PushedRequests;
import dev.latchkey.service.oauth.RequestStarts;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parses an authorization request in two stages, since a fault may be sent to the client only once its URI is trusted. */
@Singleton
public class AuthorizationRequests {
    /** Added by this server before the browser is sent to sign in. */
    private static final String STARTED_AT = "latchkey_started_at";

    private static final String REQUEST_URI = "request_uri";
    private static final int MAX_STATE = 4096;

    private final Authorization authorization;
    private final RequestStarts starts;
    private final MetadataDocuments clients;
    private final ApiResources resources;
    private final PushedRequests pushed;

    AuthorizationRequests(
            Authorization authorization,
            RequestStarts starts,
            MetadataDocuments clients,
            ApiResources resources,
            PushedRequests pushed) {
        this.pushed = pushed;
        this.resources = resources;
        this.clients = clients;

        this.authorization = authorization;
        this.starts = starts;
    }

    record Trusted(Client client, Callback callback) {}

    /** Refuses a request that is being pushed, as the authorization endpoint would (RFC 9126 section 2.1). */
    public void check(App app, Client client, Parameters given) {
        parse(app, trust(client, given), given);
    }

    /** Of a request that was pushed, nothing counts but what was pushed. */
    Parameters resolve(App app, Parameters given, Caller caller) {
        if (!isPushed(given)) {
            return given;
        }
        PushedRequests.Opened opened = pushed.open(
                app, given.required("client_id", ClientId::new), given.required(REQUEST_URI, Secret::new), caller);
        Parameters stored = Parameters.parse(opened.parameters())
                .with(REQUEST_URI, opened.requestUri().value());
        return given.has(STARTED_AT) ? stored.with(STARTED_AT, given.raw(STARTED_AT)) : stored;
    }

    /** RFC 6749 section 4.1.2.1: a fault found here is shown to the user, and never redirected. */
    Trusted trust(App app, Parameters given, Caller caller) {
        Client client = clients.resolve(app, given.required("client_id", ClientId::new), caller)
                .orElseThrow(() -> Refusal.invalid("client_id", "is not a client of this App"));
        return trust(client, given);
    }

    /** RFC 9126 section 6 */
    static void requirePushedIfDemanded(Client client, Parameters given) {
        if (client.settings().requirePushedAuthorizationRequests() && !isPushed(given)) {
            throw new OAuthRefusal(
                    OAuthRefusal.Code.INVALID_REQUEST, "This client must push its authorization requests.");
        }
    }

    /** What the pages' URLs need in order to come back to the request. */
    static Parameters carried(Parameters given) {
        return isPushed(given) ? given.only("client_id", REQUEST_URI, STARTED_AT) : given;
    }

    private static boolean isPushed(Parameters given) {
        return given.raw(REQUEST_URI).startsWith(PushedRequests.PREFIX);
    }

    private Trusted trust(Client client, Parameters given) {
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
        Audience audience = Futures.await(resources.named(app, given.all("resource")));
        Scopes scopes = ScopePolicy.grantable(client, audience, given.optional("scope", Scopes::parse));

        return new AuthorizationRequest(
                client,
                trusted.callback(),
                scopes,
                given.optional("claims", json -> ClaimsParameter.parse(json, client.allowedScopes())),
                given.text("nonce", 1024),
                codeChallenge(client, given),
                requireNonNullElse(given.optional("prompt", Prompt::parseAll), Set.of()),
                given.optional("max_age", Parameters::wholeNumber),
                given.optional("id_token_hint", Token::new),
                List.of(given.raw("acr_values").split(" ")),
                starts.startOf(app, identityOf(given), given.optional(STARTED_AT, Token::new)),
                new TokenTarget(audience, given.optional("dpop_jkt", KeyId::new)),
                isPushed(given) ? Digest.of(given.raw(REQUEST_URI)) : null);
    }

    Parameters withStart(App app, AuthorizationRequest request, Parameters given) {
        return carried(given.with(
                STARTED_AT,
                starts.mark(app, identityOf(given), request.startedAt()).value()));
    }

    private static Digest identityOf(Parameters given) {
        return Digest.of(Stream.of("client_id", "state", "nonce", "code_challenge", REQUEST_URI)
                .map(given::raw)
                .map(Urls::encode)
                .collect(joining("&")));
    }

    private static void requireSupported(Client client, Parameters given) {
        // OpenID Connect Core section 6
        if (given.has("request")) {
            throw new OAuthRefusal(OAuthRefusal.Code.REQUEST_NOT_SUPPORTED, "Request objects are not supported.");
        }
        if (given.has(REQUEST_URI) && !isPushed(given)) {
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
