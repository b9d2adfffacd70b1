package dev.latchkey.controller.signin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.controller.http.Call;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.user.Email;
import dev.latchkey.service.signin.EmailCodeSignIn;
import dev.latchkey.service.signin.PasskeySignIn;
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
public class PasswordlessResource {
    private final Call call;
    private final EmailCodeSignIn emailCode;
    private final PasskeySignIn passkey;
    private final Steps steps;

    PasswordlessResource(Call call, EmailCodeSignIn emailCode, PasskeySignIn passkey, Steps steps) {
        this.call = call;
        this.emailCode = emailCode;
        this.passkey = passkey;
        this.steps = steps;
    }

    public record AddressRequest(@NotNull Email email) {}

    /** The flow token and the code, or else the token of the mailed link. */
    public record EmailCodeAnswer(
            @Nullable Token flowToken,
            @Nullable OneTimeCode code,
            @Nullable Token token) {}

    @POST
    @Path("/sign-in/email-code")
    @Operation(summary = "Have a code and a link mailed, to sign in or up with")
    public StepView startEmailCode(AddressRequest request) {
        return steps.render(emailCode.start(call.app(), request.email(), call.caller()));
    }

    @POST
    @Path("/sign-in/email-code/verify")
    @Operation(summary = "Sign in with the mailed code, or with the token of the link")
    public StepView verifyEmailCode(EmailCodeAnswer answer) {
        if (answer.token() != null) {
            return steps.render(emailCode.followLink(call.app(), answer.token(), call.caller()));
        }
        if (answer.flowToken() == null || answer.code() == null) {
            throw Refusal.invalid(answer.flowToken() == null ? "flow_token" : "code", "is required");
        }
        return steps.render(emailCode.verify(call.app(), answer.flowToken(), answer.code(), call.caller()));
    }

    @POST
    @Path("/sign-in/passkey/options")
    @Operation(summary = "Get the options for navigator.credentials.get()")
    public ObjectNode getPasskeyOptions() {
        return passkey.options(call.app(), call.page(), call.caller());
    }

    @POST
    @Path("/sign-in/passkey")
    @Operation(summary = "Sign in with a passkey")
    public StepView signInWithPasskey(PasskeyRequest request) {
        return steps.render(passkey.signIn(call.app(), request.passkey(), call.caller()));
    }
}
