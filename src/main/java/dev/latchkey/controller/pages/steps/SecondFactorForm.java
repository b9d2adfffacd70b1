package dev.latchkey.controller.pages.steps;

import static java.util.Objects.requireNonNull;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.model.factor.FactorAnswer;
import dev.latchkey.model.factor.FactorMethod;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Question;
import dev.latchkey.model.signin.Step;
import dev.latchkey.service.signin.SecondFactor;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.function.Supplier;

@Singleton
class SecondFactorForm implements StepForm {
    private static final String SWITCH = "switch_";
    private static final String TRUST = "trust";

    private final SecondFactor secondFactor;

    SecondFactorForm(SecondFactor secondFactor) {
        this.secondFactor = secondFactor;
    }

    @Override
    public Step step() {
        return Step.NEEDS_SECOND_FACTOR;
    }

    @Override
    public Screen screen(StepVisit visit) {
        List<FactorMethod> methods = secondFactor.methodsFor(visit.app(), visit.attempt());
        if (methods.isEmpty()) {
            return Screen.of("second_factor_none", visit.app().name());
        }
        FactorMethod method = visit.method(methods).orElse(methods.get(0));
        Form form = visit.form(method);
        switch (method) {
            case PASSKEY -> form.forPasskey();
            case RECOVERY_CODE -> form.field(Field.of("code", "text", "off").labelled("recovery_code"));
            default -> form.field(Field.code());
        }
        int days = visit.app().settings().secondFactors().trustDeviceDays();
        if (days > 0) {
            form.field(Field.checkbox(TRUST, days).filled(visit.given().raw(TRUST)));
        }
        Screen screen = Screen.of(
                        "second_factor_" + method.wireName(), visit.app().name())
                .form(form.submit(method == FactorMethod.PASSKEY ? "use_passkey" : "continue"));
        if (method == FactorMethod.EMAIL) {
            screen.form(visit.form(method).button(StepVisit.RESEND, Form.Look.LINK));
        }
        methods.stream()
                .filter(other -> other != method)
                .forEach(other -> screen.form(visit.form(other).button(SWITCH + other.wireName(), Form.Look.LINK)));
        return screen;
    }

    @Override
    public Response act(StepVisit visit) {
        FactorAnswer answer = visit.answer();
        FactorMethod method = answer.method();
        Supplier<Outcome.Waiting> prepare = () -> secondFactor.prepare(
                visit.app(), visit.flowToken(), method, visit.site().origin(), visit.caller());
        if (visit.pressed(SWITCH + method.wireName()) || visit.pressed(StepVisit.RESEND)) {
            Outcome.Waiting same = method == FactorMethod.EMAIL
                    ? prepare.get()
                    : new Outcome.Waiting(step(), visit.flowToken(), Question.NONE);
            return visit.after(
                    same,
                    StepVisit.METHOD,
                    method.wireName(),
                    "notice",
                    visit.pressed(StepVisit.RESEND) ? "resent" : "");
        }
        if (method == FactorMethod.PASSKEY && answer.isEmpty()) {
            return visit.site()
                    .passkeyOptions(
                            () -> requireNonNull(prepare.get().question().passkeyOptions()));
        }
        return visit.after(secondFactor.answer(
                visit.app(), visit.flowToken(), answer, visit.given().has(TRUST), visit.caller()));
    }
}
