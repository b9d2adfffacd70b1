package dev.latchkey.controller.oauth;

import static dev.latchkey.controller.dashboard.view.Input.Kind.PASSWORD;

import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.model.oauth.GrantType;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.oauth.TokenReply;
import dev.latchkey.model.oauth.TokenTarget;
import dev.latchkey.model.organization.OrganizationChoice;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.service.metrics.Metrics;
import dev.latchkey.service.oauth.AuthorizationCodeGrant;
import dev.latchkey.service.oauth.ClientCredentialsGrant;
import dev.latchkey.service.oauth.DeviceGrant;
import dev.latchkey.service.oauth.PasswordGrant;
import dev.latchkey.service.oauth.RefreshTokenGrant;
import dev.latchkey.service.oauth.TokenExchange;
import dev.latchkey.service.session.TokenRefresh;
import io.vertx.ext.web.RoutingContext;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;

/** RFC 6749 section 3.2. The client credentials grant stays on the event loop. */
@Path("/apps/{app}/oauth2/token")
@Tag(name = "OAuth")
public class TokenEndpoint {
    private final ClientCalls calls;
    private final ClientCredentialsGrant clientCredentials;
    private final AuthorizationCodeGrant authorizationCode;
    private final RefreshTokenGrant refreshToken;
    private final PasswordGrant password;
    private final Metrics metrics;
    private final DeviceGrant device;
    private final TokenExchange exchange;

    TokenEndpoint(
            ClientCalls calls,
            ClientCredentialsGrant clientCredentials,
            AuthorizationCodeGrant authorizationCode,
            RefreshTokenGrant refreshToken,
            PasswordGrant password,
            Metrics metrics,
            DeviceGrant device,
            TokenExchange exchange) {
        this.exchange = exchange;
        this.device = device;
        this.calls = calls;
        this.clientCredentials = clientCredentials;
        this.authorizationCode = authorizationCode;
        this.refreshToken = refreshToken;
        this.password = password;
        this.metrics = metrics;
    }

    /** The form's fields, for the OpenAPI document. */
    record TokenForm(
            @NotNull String grantType,
            String scope,
            String clientId,
            String clientSecret,
            String code,
            String redirectUri,
            String codeVerifier,
            String refreshToken,
            String organizationId,
            String username,
            String password,
            String deviceCode,
            String subjectToken,
            String subjectTokenType,
            String resource,
            String clientAssertion,
            String clientAssertionType) {}

    @POST
    @Produces(MediaType.APPLICATION_JSON)
    @Operation(summary = "Get tokens")
    @RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_FORM_URLENCODED,
                            schema = @Schema(implementation = TokenForm.class)))
    public CompletionStage<TokenReply> token(@RestPath AppId app, @Context RoutingContext http, byte[] body) {
        return calls.authenticate(app, http, body).thenCompose(this::grant);
    }

    private CompletableFuture<TokenReply> grant(ClientCalls.ClientCall call) {
        GrantType type = WireName.find(GrantType.class, call.form().required("grant_type", text -> text))
                .orElseThrow(() ->
                        new OAuthRefusal(OAuthRefusal.Code.UNSUPPORTED_GRANT_TYPE, "The grant type is not supported."));
        return CompletableFuture.completedFuture(type)
                .thenCompose(known -> targetOf(known, call))
                .thenCompose(target -> grant(type, call, target))
                .whenComplete((reply, failure) -> metrics.grant(type, failure == null));
    }

    private CompletableFuture<TokenTarget> targetOf(GrantType type, ClientCalls.ClientCall call) {
        ClientSettings settings = call.client().settings();
        if (!settings.allows(type)) {
            throw new OAuthRefusal(OAuthRefusal.Code.UNAUTHORIZED_CLIENT, "The client may not use this grant type.");
        }
        // RFC 9449 section 5.2
        if (settings.dpopBoundAccessTokens() && call.proof() == null) {
            throw new OAuthRefusal(OAuthRefusal.Code.INVALID_DPOP_PROOF, "This client must send a DPoP proof.");
        }
        List<String> named = call.form().all("resource");
        return calls.targetOf(
                call,
                type == GrantType.TOKEN_EXCHANGE
                        ? Stream.concat(named.stream(), call.form().all("audience").stream())
                                .toList()
                        : named);
    }

    private CompletableFuture<TokenReply> grant(GrantType type, ClientCalls.ClientCall call, TokenTarget target) {
        Parameters form = call.form();
        App app = call.app();
        Client client = call.client();
        Scopes scopes = form.optional("scope", Scopes::parse);
        return switch (type) {
            case CLIENT_CREDENTIALS -> clientCredentials.grant(app, client, scopes, target);
            case DEVICE_CODE ->
                forUser(
                        call,
                        () -> device.poll(
                                app, client, form.required("device_code", Secret::new), target, call.caller()));
            case TOKEN_EXCHANGE -> forUser(call, () -> exchange.grant(app, client, subjectIn(form), scopes, target));
            case AUTHORIZATION_CODE ->
                forUser(
                        call,
                        () -> authorizationCode.grant(
                                app,
                                client,
                                new AuthorizationCodeGrant.Request(
                                        form.required("code", Secret::new),
                                        form.optional("redirect_uri", text -> text),
                                        form.optional("code_verifier", Secret::new),
                                        target),
                                call.caller()));
            case REFRESH_TOKEN ->
                forUser(
                        call,
                        () -> refreshToken.grant(
                                app,
                                new TokenRefresh.Request(
                                        form.required("refresh_token", Token::new),
                                        client,
                                        scopes,
                                        form.optional("organization_id", OrganizationChoice::new),
                                        target),
                                call.caller()));
            case PASSWORD ->
                forUser(
                        call,
                        () -> password.grant(
                                app,
                                client,
                                form.required("username", Identifier::new),
                                form.required("password", Password::new),
                                scopes,
                                target,
                                call.caller()));
        };
    }

    /** RFC 8693 section 2.1 */
    private static Token subjectIn(Parameters form) {
        List<String> types = List.of(TokenExchange.ACCESS_TOKEN, "urn:ietf:params:oauth:token-type:jwt");
        if (!types.contains(form.required("subject_token_type", text -> text))) {
            throw Refusal.invalid("subject_token_type", "must be " + TokenExchange.ACCESS_TOKEN);
        }
        if (form.has("requested_token_type") && !types.contains(form.raw("requested_token_type"))) {
            throw Refusal.invalid("requested_token_type", "must be " + TokenExchange.ACCESS_TOKEN);
        }
        if (form.has("actor_token")) {
            throw Refusal.invalid("actor_token", "is not supported, since the client that authenticates is the actor");
        }
        return form.required("subject_token", Token::new);
    }

    /** What the sign-in API would answer with 401 or 403 is invalid_grant here (RFC 6749 section 5.2). */
    private CompletableFuture<TokenReply> forUser(ClientCalls.ClientCall call, Supplier<TokenReply> grant) {
        return calls.onWorker(call, () -> {
            try {
                return grant.get();
            } catch (Refusal refusal) {
                int status = refusal.problem().status();
                // The refresh token is still good, and a client that hears invalid_grant throws it away.
                throw (status == 401 || status == 403) && refusal.problem() != Problem.NOT_A_MEMBER
                        ? new OAuthRefusal(OAuthRefusal.Code.INVALID_GRANT, refusal.detail())
                        : refusal;
            }
        });
    }
}
