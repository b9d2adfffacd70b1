package dev.latchkey.controller.oauth;

import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.pages.oauth.AuthorizationRequests;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.token.KeyId;
import dev.latchkey.service.oauth.PushedRequests;
import io.vertx.ext.web.RoutingContext;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/apps/{app}/oauth2/par")
@Tag(name = "OAuth")
public class PushedRequestEndpoint {
    private final ClientCalls calls;
    private final AuthorizationRequests requests;
    private final PushedRequests pushed;

    public PushedRequestEndpoint(ClientCalls calls, AuthorizationRequests requests, PushedRequests pushed) {
        this.calls = calls;
        this.requests = requests;
        this.pushed = pushed;
    }

    /** The form's fields, for the OpenAPI document. */
    record PushedForm(
            @NotNull String responseType,
            @NotNull String redirectUri,
            String clientId,
            String clientSecret,
            String scope,
            String state,
            String nonce,
            String codeChallenge,
            String codeChallengeMethod,
            String resource,
            String dpopJkt) {}

    @POST
    @ResponseStatus(201)
    @Produces(MediaType.APPLICATION_JSON)
    @Operation(summary = "Send an authorization request ahead of the browser (RFC 9126)")
    @RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_FORM_URLENCODED,
                            schema = @Schema(implementation = PushedForm.class)))
    public CompletionStage<PushedRequests.Pushed> pushAuthorizationRequest(
            @RestPath AppId app, @Context RoutingContext http, byte[] body) {
        return calls.authenticate(app, http, body)
                .thenCompose(call -> calls.targetOf(call, List.of())
                        .thenCompose(target -> calls.onWorker(call, () -> push(call, target.key()))));
    }

    private PushedRequests.Pushed push(ClientCalls.ClientCall call, @Nullable KeyId proven) {
        Parameters form = call.form()
                .without("client_secret", "client_assertion", "client_assertion_type")
                .with("client_id", call.client().id().value());
        if (form.has("request_uri")) {
            throw Refusal.invalid("request_uri", "must not be pushed");
        }
        // RFC 9449 section 10.1
        if (proven != null && form.has("dpop_jkt") && !form.raw("dpop_jkt").equals(proven.value())) {
            throw new OAuthRefusal(OAuthRefusal.Code.INVALID_DPOP_PROOF, "dpop_jkt is not the key of the proof.");
        }
        Parameters request = proven == null ? form : form.with("dpop_jkt", proven.value());
        requests.check(call.app(), call.client(), request);
        return pushed.push(call.client(), request.encoded(), call.caller());
    }
}
