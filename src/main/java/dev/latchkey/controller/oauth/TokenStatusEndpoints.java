package dev.latchkey.controller.oauth;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.controller.http.RequestLimits;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.secret.Token;
import dev.latchkey.service.limit.Admission;
import dev.latchkey.service.oauth.Introspection;
import dev.latchkey.service.oauth.Revocation;
import io.vertx.ext.web.RoutingContext;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;

@Path("/apps/{app}/oauth2")
@Tag(name = "OAuth")
public class TokenStatusEndpoints {
    private final ClientCalls calls;
    private final Introspection introspection;
    private final Revocation revocation;

    TokenStatusEndpoints(ClientCalls calls, Introspection introspection, Revocation revocation) {
        this.calls = calls;
        this.introspection = introspection;
        this.revocation = revocation;
    }

    /** The form's fields, for the OpenAPI document. */
    record OfferedTokenForm(@NotNull String token, String tokenTypeHint, String clientId, String clientSecret) {}

    @POST
    @Path("/introspect")
    @Produces(MediaType.APPLICATION_JSON)
    @Operation(summary = "Ask whether a token is active (RFC 7662)")
    @RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_FORM_URLENCODED,
                            schema = @Schema(implementation = OfferedTokenForm.class)))
    public CompletionStage<ObjectNode> introspect(@RestPath AppId app, @Context RoutingContext http, byte[] body) {
        return calls.authenticate(app, http, body)
                .thenCompose(call -> introspection.describe(
                        call.app(), call.client(), call.form().required("token", Token::new)));
    }

    @POST
    @Path("/revoke")
    @Operation(summary = "Revoke a token (RFC 7009)")
    @RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_FORM_URLENCODED,
                            schema = @Schema(implementation = OfferedTokenForm.class)))
    @ResponseStatus(200)
    public CompletionStage<Response> revoke(@RestPath AppId app, @Context RoutingContext http, byte[] body) {
        return calls.authenticate(app, http, body)
                .thenCompose(call -> calls.revokeOnWorker(call, () -> {
                    Token token = call.form().required("token", Token::new);
                    Admission admission = RequestLimits.of(http);
                    admission.revokes(token.value());
                    if (!revocation.revoke(call.app(), call.client(), token)) {
                        admission.changesNothing();
                    }
                    return Response.ok().build();
                }));
    }
}
