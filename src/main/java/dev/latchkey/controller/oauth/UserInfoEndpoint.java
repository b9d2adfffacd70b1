package dev.latchkey.controller.oauth;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.http.PresentedTokens;
import dev.latchkey.controller.http.SuspensionGuard;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.oauth.Presented;
import dev.latchkey.model.secret.Token;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.oauth.UserInfo;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/apps/{app}/oauth2/userinfo")
@Tag(name = "OAuth")
@Produces(MediaType.APPLICATION_JSON)
public class UserInfoEndpoint {
    private final AppDirectory apps;
    private final UserInfo userInfo;
    private final PresentedTokens tokens;
    private final SuspensionGuard suspension;

    UserInfoEndpoint(AppDirectory apps, UserInfo userInfo, PresentedTokens tokens, SuspensionGuard suspension) {
        this.suspension = suspension;
        this.tokens = tokens;
        this.apps = apps;
        this.userInfo = userInfo;
    }

    /** The form's fields, for the OpenAPI document. */
    record AccessTokenForm(String accessToken) {}

    @GET
    @Operation(summary = "Read the claims about the user of a bearer token")
    public CompletionStage<ObjectNode> getUserInfo(@RestPath AppId app, @Context RoutingContext http) {
        return claims(app, http, tokens.in(http));
    }

    @POST
    @Operation(summary = "The same, with the token in the header or in the form")
    @RequestBody(
            required = false,
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_FORM_URLENCODED,
                            schema = @Schema(implementation = AccessTokenForm.class)))
    public CompletionStage<ObjectNode> postUserInfo(
            @RestPath AppId app, @Context RoutingContext http, byte @Nullable [] body) {
        Optional<Presented> inHeader = tokens.in(http);
        Token inForm =
                Parameters.isForm(http) ? Parameters.ofForm(http, body).optional("access_token", Token::new) : null;
        // RFC 6750 section 2
        if (inForm != null && inHeader.isPresent()) {
            throw new OAuthRefusal(
                    OAuthRefusal.Code.INVALID_REQUEST, "Send the token in the header or in the form, not in both.");
        }
        return claims(
                app, http, inHeader.or(() -> Optional.ofNullable(inForm).map(token -> new Presented(token, null))));
    }

    private CompletionStage<ObjectNode> claims(AppId appId, RoutingContext http, Optional<Presented> token) {
        return apps.load(appId)
                .thenCompose(app -> suspension.admit(http, app))
                .thenCompose(
                        app -> userInfo.of(app, token.orElseThrow(() -> Refusal.of(Problem.AUTHENTICATION_REQUIRED))));
    }
}
