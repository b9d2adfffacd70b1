package dev.latchkey.controller.signin;

import dev.latchkey.controller.http.Call;
import dev.latchkey.model.factor.FactorAnswer;
import dev.latchkey.model.factor.FactorMethod;
import dev.latchkey.model.factor.PasskeyResponse;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.text.Name;
import dev.latchkey.service.signin.FactorEnrollment;
import dev.latchkey.service.signin.RequiredActions;
import dev.latchkey.service.signin.SecondFactor;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** The steps after the first factor. */
@Path("/apps/{app}/v1")
@Tag(name = "Sign-in")
@Consumes(MediaType.APPLICATION_JSON)
public class LaterStepsResource {
    private final Call call;
    private final SecondFactor secondFactor;
    private final FactorEnrollment enrollment;
    private final RequiredActions actions;
    private final Steps steps;

    LaterStepsResource(
            Call call, SecondFactor secondFactor, FactorEnrollment enrollment, RequiredActions actions, Steps steps) {
        this.call = call;
        this.secondFactor = secondFactor;
        this.enrollment = enrollment;
        this.actions = actions;
        this.steps = steps;
    }

    public record FactorRequest(
            @NotNull Token flowToken,
            @NotNull FactorMethod method,
            @Nullable OneTimeCode code,
            @Nullable PasskeyResponse credential,
            @Nullable Boolean trustDevice) {
        FactorAnswer answer() {
            return new FactorAnswer(method, code, credential);
        }
    }

    public record NewPasswordRequest(
            @NotNull Token flowToken, @NotNull Password password) {}

    public record TermsRequest(
            @NotNull Token flowToken, @NotNull Name version) {}

    @POST
    @Path("/sign-in/second-factor")
    @Operation(
            summary = "Pass the second factor; with no code or credential, have a code mailed or get passkey options")
    public StepView passSecondFactor(FactorRequest request) {
        return request.answer().isEmpty()
                ? steps.render(secondFactor.prepare(
                        call.app(), request.flowToken(), request.method(), call.page(), call.caller()))
                : steps.render(secondFactor.answer(
                        call.app(),
                        request.flowToken(),
                        request.answer(),
                        Boolean.TRUE.equals(request.trustDevice()),
                        call.caller()));
    }

    @POST
    @Path("/sign-in/enroll")
    @Operation(summary = "Set up a required second factor; with no code or credential, get what the method needs")
    public StepView enrollFactor(FactorRequest request) {
        return request.answer().isEmpty()
                ? steps.render(enrollment.prepare(
                        call.app(), request.flowToken(), request.method(), call.page(), call.caller()))
                : steps.render(enrollment.confirm(call.app(), request.flowToken(), request.answer(), call.caller()));
    }

    @POST
    @Path("/sign-in/new-password")
    @Operation(summary = "Choose the new password that the tenant requires")
    public StepView setRequiredPassword(NewPasswordRequest request) {
        return steps.render(actions.setPassword(call.app(), request.flowToken(), request.password(), call.caller()));
    }

    @POST
    @Path("/sign-in/terms")
    @Operation(summary = "Accept the App's terms")
    public StepView acceptTerms(TermsRequest request) {
        return steps.render(actions.acceptTerms(call.app(), request.flowToken(), request.version(), call.caller()));
    }

    @POST
    @Path("/sign-in/notice")
    @Operation(summary = "Acknowledge the tenant's notice")
    public StepView acknowledgeNotice(SignUpResource.FlowRequest request) {
        return steps.render(actions.acknowledgeNotice(call.app(), request.flowToken(), call.caller()));
    }
}
