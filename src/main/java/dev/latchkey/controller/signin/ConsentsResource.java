package dev.latchkey.controller.signin;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.service.oauth.Consents;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;

@Path("/apps/{app}/v1/me/consents")
@Tag(name = "Signed-in user")
@SecurityRequirement(name = Security.USER)
public class ConsentsResource {
    private final Call call;
    private final Consents consents;

    ConsentsResource(Call call, Consents consents) {
        this.call = call;
        this.consents = consents;
    }

    @Schema(name = "Consent")
    public record ConsentView(ClientId clientId, String clientName, Scopes scope, Instant createdAt) {
        static ConsentView of(Consents.Listed listed) {
            return new ConsentView(
                    listed.consent().clientId(),
                    listed.clientName(),
                    listed.consent().scopes(),
                    listed.consent().createdAt());
        }
    }

    @GET
    @Operation(summary = "List the clients that the user has allowed")
    public Page<ConsentView> listConsents(@BeanParam Paging paging) {
        return consents.list(call.signedIn().user(), paging.request()).map(ConsentView::of);
    }

    @DELETE
    @Path("/{client}")
    @Operation(summary = "Withdraw a consent, which ends that client's tokens")
    public void revokeConsent(@RestPath ClientId client) {
        consents.revoke(call.signedIn().user(), client, call.caller());
    }
}
