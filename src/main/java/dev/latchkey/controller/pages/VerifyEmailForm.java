package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Attempt;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Step;
import dev.latchkey.service.signin.EmailVerification;
import jakarta.inject.Singleton;
import java.util.function.Supplier;

@Singleton
class VerifyEmailForm implements StepForm {
    private final EmailVerification verification;

    VerifyEmailForm(EmailVerification verification) {
        this.verification = verification;
    }

    @Override
    public Step step() {
        return Step.NEEDS_EMAIL_VERIFICATION;
    }

    @Override
    public Screen screen(App app, Attempt attempt, Supplier<Form> form, Parameters given) {
        return Screen.of(
                        "verify",
                        app.name(),
                        verification.challengeOf(app, attempt).email().value())
                .form(form.get().field(Field.code()).submit("continue"))
                .form(form.get().button(StepPage.RESEND, Form.Look.LINK));
    }

    @Override
    public Outcome act(App app, Token flowToken, Parameters fields, Caller caller) {
        return fields.raw(Form.ACTION).equals(StepPage.RESEND)
                ? verification.resend(app, flowToken, caller)
                : verification.verify(app, flowToken, fields.required("code", OneTimeCode::new), caller);
    }
}
