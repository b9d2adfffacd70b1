package dev.latchkey.controller.signin;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Security;
import dev.latchkey.controller.view.Reauthentication;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.factor.FactorMethod;
import dev.latchkey.model.factor.RecoveryCode;
import dev.latchkey.model.factor.TotpEnrollment;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.text.WireName;
import dev.latchkey.service.factor.OwnFactors;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/apps/{app}/v1/me")
@Tag(name = "Signed-in user")
@SecurityRequirement(name = Security.USER)
@Consumes(MediaType.APPLICATION_JSON)
public class MyFactorsResource {
    private final Call call;
    private final OwnFactors factors;

    MyFactorsResource(Call call, OwnFactors factors) {
        this.call = call;
        this.factors = factors;
    }

    public record TotpCode(@NotNull OneTimeCode code) {}

    public record NewFactor(
            @NotNull FactorMethod method, @Nullable Password currentPassword) {}

    public record RecoveryCodes(List<RecoveryCode> recoveryCodes) {}

    @GET
    @Path("/factors")
    @Operation(summary = "Read which second factors the user has")
    public OwnFactors.Overview getMyFactors() {
        return factors.overview(call.signedIn().app(), call.signedIn().user());
    }

    @POST
    @Path("/factors")
    @Operation(summary = "Switch on e-mail or passkeys as a second factor")
    public RecoveryCodes enableFactor(NewFactor request) {
        return new RecoveryCodes(
                factors.enable(call.signedIn(), request.method(), request.currentPassword(), call.caller()));
    }

    @DELETE
    @Path("/factors/{method}")
    @Operation(summary = "Switch a second factor off: totp, email or passkey")
    public void disableFactor(@RestPath String method, @RequestBody(required = false) Reauthentication request) {
        FactorMethod known =
                WireName.find(FactorMethod.class, method).orElseThrow(() -> Refusal.notFound("second factor"));
        factors.disable(call.signedIn(), known, request.currentPassword(), call.caller());
    }

    @POST
    @Path("/totp")
    @Operation(summary = "Get a secret for an authenticator app")
    public TotpEnrollment beginTotp(@RequestBody(required = false) Reauthentication request) {
        return factors.beginTotp(call.signedIn(), request.currentPassword(), call.caller());
    }

    @POST
    @Path("/totp/confirm")
    @Operation(summary = "Switch the authenticator app on with its first code")
    public RecoveryCodes confirmTotp(TotpCode request) {
        return new RecoveryCodes(factors.confirmTotp(call.signedIn(), request.code(), call.caller()));
    }

    @DELETE
    @Path("/totp")
    @Operation(summary = "Switch the authenticator app off")
    public void disableTotp(@RequestBody(required = false) Reauthentication request) {
        factors.disable(call.signedIn(), FactorMethod.TOTP, request.currentPassword(), call.caller());
    }

    @POST
    @Path("/recovery-codes")
    @Operation(summary = "Replace the recovery codes")
    public RecoveryCodes renewRecoveryCodes(@RequestBody(required = false) Reauthentication request) {
        return new RecoveryCodes(factors.renewRecoveryCodes(call.signedIn(), request.currentPassword(), call.caller()));
    }

    @DELETE
    @Path("/trusted-devices")
    @Operation(summary = "Ask for the second factor on every device again")
    public void forgetTrustedDevices() {
        factors.forgetTrustedDevices(call.signedIn().user());
    }
}
