package dev.latchkey.controller.oauth;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.config.PublicUrl;
import dev.latchkey.controller.http.AuthorizationHeader;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.JsonBody;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.service.client.DynamicRegistration;
import dev.latchkey.service.client.SelfDescription;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;

@Path("/apps/{app}/oauth2/register")
@Tag(name = "OAuth")
@Consumes(MediaType.APPLICATION_JSON)
@Produces(MediaType.APPLICATION_JSON)
public class RegistrationEndpoint {
    private final Call call;
    private final DynamicRegistration registration;
    private final PublicUrl publicUrl;

    public RegistrationEndpoint(Call call, DynamicRegistration registration, PublicUrl publicUrl) {
        this.call = call;
        this.registration = registration;
        this.publicUrl = publicUrl;
    }

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Register a client, where the App allows it or with an initial access token (RFC 7591)")
    public ObjectNode registerClient(
            @RequestBody(content = @Content(schema = @Schema(allOf = ClientSettings.class))) JsonBody body) {
        return view(registration.register(call.app(), body.fields(), bearer().orElse(null), call.caller()));
    }

    @GET
    @Path("/{client}")
    @Operation(summary = "Read a registration, with its own access token (RFC 7592)")
    public ObjectNode getRegistration(@RestPath ClientId client) {
        return view(registration.read(call.app(), client, token()));
    }

    @PUT
    @Path("/{client}")
    @Operation(summary = "Replace a registration")
    public ObjectNode replaceRegistration(
            @RestPath ClientId client,
            @RequestBody(content = @Content(schema = @Schema(allOf = ClientSettings.class))) JsonBody body) {
        return view(registration.replace(call.app(), client, token(), body.fields(), call.caller()));
    }

    @DELETE
    @Path("/{client}")
    @Operation(summary = "Delete a registration, which ends its tokens")
    public void deleteRegistration(@RestPath ClientId client) {
        registration.delete(call.app(), client, token(), call.caller());
    }

    private Optional<Secret> bearer() {
        return AuthorizationHeader.bearer(call.http()).map(token -> new Secret(token.value()));
    }

    private Secret token() {
        return bearer().orElseThrow(() -> Refusal.of(Problem.AUTHENTICATION_REQUIRED));
    }

    /** RFC 7591 section 3.2.1 */
    private ObjectNode view(DynamicRegistration.Registered registered) {
        Client client = registered.client();
        ObjectNode view = Json.tree(client.settings())
                .retain(SelfDescription.FIELDS)
                .put("client_id", client.id().value())
                .put("client_id_issued_at", client.createdAt().getEpochSecond())
                .put("registration_access_token", registered.token().value())
                .put(
                        "registration_client_uri",
                        publicUrl.issuer(client.appId()) + "/oauth2/register/"
                                + client.id().value());
        return registered.secret() == null
                ? view
                : view.put("client_secret", registered.secret().value()).put("client_secret_expires_at", 0);
    }
}
