package dev.latchkey.controller.signin;

import dev.latchkey.controller.http.Call;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.service.signin.PasswordReset;
import dev.latchkey.service.signin.PasswordSignIn;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;

@Path("/apps/{app}/v1")
@Tag(name = "Sign-in")
@Consumes(MediaType.APPLICATION_JSON)
public class PasswordResource {
    private final Call call;
    private final PasswordSignIn signIn;
    private final PasswordReset reset;
    private final Steps steps;

    PasswordResource(Call call, PasswordSignIn signIn, PasswordReset reset, Steps steps) {
        this.call = call;
        this.signIn = signIn;
        this.reset = reset;
        this.steps = steps;
    }

    public record SignInRequest(
            @NotNull Identifier identifier, @NotNull Password password) {}

    public record ForgotRequest(@NotNull Email email) {}

    public record ResetRequest(
            @NotNull Token token, @NotNull Password password) {}

    @POST
    @Path("/sign-in")
    @Operation(summary = "Sign in with an address or a username, and a password")
    public StepView signIn(SignInRequest request) {
        return steps.render(signIn.signIn(call.app(), request.identifier(), request.password(), call.caller()));
    }

    @POST
    @Path("/password/forgot")
    @ResponseStatus(202)
    @Operation(summary = "Have a reset link mailed, if the address has an account")
    public void forgotPassword(ForgotRequest request) {
        reset.request(call.app(), request.email(), call.caller());
    }

    @POST
    @Path("/password/reset")
    @Operation(summary = "Set a new password with the token of a reset link, and sign in")
    public StepView resetPassword(ResetRequest request) {
        return steps.render(reset.resetAndSignIn(call.app(), request.token(), request.password(), call.caller()));
    }
}
