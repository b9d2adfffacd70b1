package dev.latchkey.controller.pages.steps;

import static java.util.Objects.requireNonNull;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.pages.FactorScreens;
import dev.latchkey.model.factor.FactorAnswer;
import dev.latchkey.model.factor.FactorMethod;
import dev.latchkey.model.factor.TotpEnrollment;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Step;
import dev.latchkey.service.signin.FactorEnrollment;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

@Singleton
class EnrollmentForm implements StepForm {
    private final FactorEnrollment enrollment;

    EnrollmentForm(FactorEnrollment enrollment) {
        this.enrollment = enrollment;
    }

    @Override
    public Step step() {
        return Step.NEEDS_FACTOR_ENROLLMENT;
    }

    @Override
    public Screen screen(StepVisit visit) {
        List<FactorMethod> methods = enrollment.methodsFor(visit.app(), visit.attempt());
        Optional<TotpEnrollment> shown = FactorScreens.shownIn(visit.site(), visit.given());
        if (shown.isPresent()) {
            return FactorScreens.totp(shown.get(), visit.form(FactorMethod.TOTP));
        }
        if (visit.method(methods).filter(FactorMethod.EMAIL::equals).isPresent()) {
            return Screen.of("second_factor_email")
                    .form(visit.form(FactorMethod.EMAIL).field(Field.code()).submit("continue"));
        }
        Screen screen = Screen.of("enroll", visit.app().name());
        for (FactorMethod method : methods) {
            Form form = visit.form(method).button("enroll_" + method.wireName(), Form.Look.SECONDARY);
            screen.form(method == FactorMethod.PASSKEY ? form.forPasskey() : form);
        }
        return screen;
    }

    @Override
    public Response act(StepVisit visit) {
        FactorAnswer answer = visit.answer();
        if (!answer.isEmpty() || visit.pressed("continue")) {
            return visit.after(enrollment.confirm(visit.app(), visit.flowToken(), answer, visit.caller()));
        }
        Supplier<Outcome.Waiting> prepare = () -> enrollment.prepare(
                visit.app(), visit.flowToken(), answer.method(), visit.site().origin(), visit.caller());
        return switch (answer.method()) {
            case TOTP ->
                visit.site()
                        .show(FactorScreens.totp(
                                requireNonNull(prepare.get().question().totp()), visit.form(FactorMethod.TOTP)));
            case PASSKEY ->
                visit.site()
                        .passkeyOptions(
                                () -> requireNonNull(prepare.get().question().passkeyOptions()));
            default ->
                visit.after(prepare.get(), StepVisit.METHOD, answer.method().wireName());
        };
    }
}
