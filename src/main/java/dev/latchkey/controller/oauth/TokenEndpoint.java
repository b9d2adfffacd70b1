package dev.latchkey.controller.oauth;

import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.GrantType;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.oauth.TokenReply;
import dev.latchkey.model.text.WireName;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.oauth.ClientAuthentication;
import dev.latchkey.service.oauth.ClientCredentialsGrant;
import io.vertx.ext.web.RoutingContext;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

/** RFC 6749 section 3.2. It runs on the event loop. */
@Path("/apps/{app}/oauth2/token")
@Tag(name = "OAuth")
public class TokenEndpoint {
    private final AppDirectory apps;
    private final ClientAuthentication clients;
    private final ClientCredentialsGrant clientCredentials;

    TokenEndpoint(AppDirectory apps, ClientAuthentication clients, ClientCredentialsGrant clientCredentials) {
        this.apps = apps;
        this.clients = clients;
        this.clientCredentials = clientCredentials;
    }

    /** The form's fields, for the OpenAPI document. */
    record TokenForm(
            @NotNull String grantType,
            @Nullable String scope,
            @Nullable String clientId,
            @Nullable String clientSecret) {}

    @POST
    @Produces(MediaType.APPLICATION_JSON)
    @Operation(summary = "Get a token")
    @RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_FORM_URLENCODED,
                            schema = @Schema(implementation = TokenForm.class)))
    public CompletionStage<TokenReply> token(@RestPath("app") AppId appId, @Context RoutingContext http, byte[] body) {
        Parameters form = Parameters.ofForm(http, body);
        ClientAuthentication.Offered offered = OfferedClient.from(http, form);
        return apps.load(appId)
                .thenCompose(app -> clients.authenticate(app, offered).thenCompose(client -> grant(app, client, form)));
    }

    private CompletableFuture<TokenReply> grant(App app, Client client, Parameters form) {
        GrantType type = WireName.find(GrantType.class, form.required("grant_type", text -> text))
                .filter(GrantType.CLIENT_CREDENTIALS::equals)
                .orElseThrow(() ->
                        new OAuthRefusal(OAuthRefusal.Code.UNSUPPORTED_GRANT_TYPE, "The grant type is not supported."));
        if (!client.settings().grantTypes().contains(type)) {
            throw new OAuthRefusal(OAuthRefusal.Code.UNAUTHORIZED_CLIENT, "The client may not use this grant type.");
        }
        return clientCredentials.grant(app, client, form.optional("scope", Scopes::new));
    }
}
