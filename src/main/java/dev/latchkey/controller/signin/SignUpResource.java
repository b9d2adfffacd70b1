package dev.latchkey.controller.signin;

import dev.latchkey.controller.http.Call;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.Username;
import dev.latchkey.service.signin.EmailVerification;
import dev.latchkey.service.signin.InvitationSignUp;
import dev.latchkey.service.signin.SignUp;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/apps/{app}/v1")
@Tag(name = "Sign-in")
@Consumes(MediaType.APPLICATION_JSON)
public class SignUpResource {
    private final Call call;
    private final SignUp signUp;
    private final EmailVerification verification;
    private final Steps steps;
    private final InvitationSignUp invited;

    SignUpResource(Call call, SignUp signUp, EmailVerification verification, Steps steps, InvitationSignUp invited) {
        this.call = call;
        this.signUp = signUp;
        this.verification = verification;
        this.steps = steps;
        this.invited = invited;
    }

    public record SignUpRequest(
            @NotNull Email email,
            @Nullable Password password,
            @Nullable Username username,
            @Nullable Name givenName,
            @Nullable Name familyName,
            @Nullable Token invitationToken) {}

    public record CodeRequest(
            @NotNull Token flowToken, @NotNull OneTimeCode code) {}

    public record FlowRequest(@NotNull Token flowToken) {}

    @POST
    @Path("/sign-up")
    @Operation(summary = "Sign up, and have a code and a link mailed")
    public StepView signUp(SignUpRequest request) {
        SignUp.Form form = new SignUp.Form(
                request.email(),
                request.password(),
                request.username(),
                Profile.named(request.givenName(), request.familyName()));
        Token invitation = request.invitationToken();
        return steps.render(
                invitation == null
                        ? signUp.start(call.app(), form, call.caller())
                        : invited.withForm(call.app(), invitation, form, call.caller()));
    }

    @POST
    @Path("/verify-email")
    @Operation(summary = "Prove the address with the mailed code")
    public StepView verifyEmail(CodeRequest request) {
        return steps.render(verification.verify(call.app(), request.flowToken(), request.code(), call.caller()));
    }

    @POST
    @Path("/verify-email/resend")
    @Operation(summary = "Have a new code mailed, with a new flow token")
    public StepView resendVerification(FlowRequest request) {
        return steps.render(verification.resend(call.app(), request.flowToken(), call.caller()));
    }
}
