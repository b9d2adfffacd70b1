package dev.latchkey.controller.signin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Security;
import dev.latchkey.controller.view.IdentityView;
import dev.latchkey.controller.view.PasskeyView;
import dev.latchkey.controller.view.Reauthentication;
import dev.latchkey.model.id.IdentityId;
import dev.latchkey.model.id.PasskeyId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.text.Name;
import dev.latchkey.service.factor.OwnFactors;
import dev.latchkey.service.factor.Passkeys;
import dev.latchkey.service.social.Identities;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;

@Path("/apps/{app}/v1/me")
@Tag(name = "Signed-in user")
@SecurityRequirement(name = Security.USER)
@Consumes(MediaType.APPLICATION_JSON)
public class MyWaysInResource {
    private final Call call;
    private final OwnFactors factors;
    private final Passkeys passkeys;
    private final Identities identities;

    MyWaysInResource(Call call, OwnFactors factors, Passkeys passkeys, Identities identities) {
        this.call = call;
        this.factors = factors;
        this.passkeys = passkeys;
        this.identities = identities;
    }

    public record PasskeyName(@NotNull Name name) {}

    @GET
    @Path("/passkeys")
    @Operation(summary = "List the user's passkeys")
    public Page<PasskeyView> listPasskeys() {
        return Page.of(passkeys.of(call.signedIn().user())).map(PasskeyView::of);
    }

    @POST
    @Path("/passkeys/options")
    @Operation(summary = "Get the options for navigator.credentials.create()")
    public ObjectNode getRegistrationOptions(@RequestBody(required = false) Reauthentication request) {
        return factors.passkeyOptions(call.signedIn(), call.page(), request.currentPassword(), call.caller());
    }

    @POST
    @Path("/passkeys")
    @ResponseStatus(201)
    @Operation(summary = "Register a passkey")
    public PasskeyView registerPasskey(PasskeyRequest request) {
        return PasskeyView.of(passkeys.register(call.signedIn(), request.name(), request.passkey(), call.caller()));
    }

    @PATCH
    @Path("/passkeys/{passkey}")
    @Operation(summary = "Rename a passkey")
    public PasskeyView renamePasskey(@RestPath PasskeyId passkey, PasskeyName request) {
        return PasskeyView.of(passkeys.rename(call.signedIn().user(), passkey, request.name()));
    }

    @DELETE
    @Path("/passkeys/{passkey}")
    @Operation(summary = "Remove a passkey")
    public void removePasskey(@RestPath PasskeyId passkey, @RequestBody(required = false) Reauthentication request) {
        factors.removePasskey(call.signedIn(), passkey, request.currentPassword(), call.caller());
    }

    @GET
    @Path("/identities")
    @Operation(summary = "List the user's linked providers")
    public Page<IdentityView> listIdentities() {
        return Page.of(identities.of(call.signedIn().user())).map(IdentityView::of);
    }

    @DELETE
    @Path("/identities/{identity}")
    @Operation(summary = "Unlink a provider")
    public void unlinkIdentity(@RestPath IdentityId identity, @RequestBody(required = false) Reauthentication request) {
        identities.unlink(call.signedIn(), identity, request.currentPassword(), call.caller());
    }
}
