package dev.latchkey.controller.oauth;

import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.GrantType;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.oauth.TokenReply;
import dev.latchkey.model.organization.OrganizationChoice;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.service.metrics.Metrics;
import dev.latchkey.service.oauth.AuthorizationCodeGrant;
import dev.latchkey.service.oauth.ClientCredentialsGrant;
import dev.latchkey.service.oauth.PasswordGrant;
import dev.latchkey.service.oauth.RefreshTokenGrant;
import dev.latchkey.service.session.TokenRefresh;
import io.vertx.ext.web.RoutingContext;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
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

    TokenEndpoint(
            ClientCalls calls,
            ClientCredentialsGrant clientCredentials,
            AuthorizationCodeGrant authorizationCode,
            RefreshTokenGrant refreshToken,
            PasswordGrant password,
            Metrics metrics) {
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
            String password) {}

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
                .thenCompose(known -> grant(known, call))
                .whenComplete((reply, failure) -> metrics.grant(type, failure == null));
    }

    private CompletableFuture<TokenReply> grant(GrantType type, ClientCalls.ClientCall call) {
        Parameters form = call.form();
        App app = call.app();
        Client client = call.client();
        if (!client.settings().allows(type)) {
            throw new OAuthRefusal(OAuthRefusal.Code.UNAUTHORIZED_CLIENT, "The client may not use this grant type.");
        }
        Scopes scopes = form.optional("scope", Scopes::new);
        return switch (type) {
            case CLIENT_CREDENTIALS -> clientCredentials.grant(app, client, scopes);
            case AUTHORIZATION_CODE ->
                forUser(() -> authorizationCode.grant(
                        app,
                        client,
                        new AuthorizationCodeGrant.Request(
                                form.required("code", Secret::new),
                                form.optional("redirect_uri", text -> text),
                                form.optional("code_verifier", Secret::new)),
                        call.caller()));
            case REFRESH_TOKEN ->
                forUser(() -> refreshToken.grant(
                        app,
                        new TokenRefresh.Request(
                                form.required("refresh_token", Token::new),
                                client,
                                scopes,
                                form.optional("organization_id", OrganizationChoice::new)),
                        call.caller()));
            case PASSWORD ->
                forUser(() -> password.grant(
                        app,
                        client,
                        form.required("username", Identifier::new),
                        form.required("password", Password::new),
                        scopes,
                        call.caller()));
        };
    }

    /** What the sign-in API would answer with 401 or 403 is invalid_grant here (RFC 6749 section 5.2). */
    private CompletableFuture<TokenReply> forUser(Supplier<TokenReply> grant) {
        return calls.onWorker(() -> {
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
