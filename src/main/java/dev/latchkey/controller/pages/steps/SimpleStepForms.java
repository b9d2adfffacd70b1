package dev.latchkey.controller.pages.steps;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.model.app.Terms;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Step;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.user.Duties;
import dev.latchkey.model.user.Email;
import dev.latchkey.service.signin.Attempts;
import dev.latchkey.service.signin.EmailCodeSignIn;
import dev.latchkey.service.signin.EmailVerification;
import dev.latchkey.service.signin.RequiredActions;
import dev.latchkey.service.signin.SocialSignIn;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import java.util.function.Function;

/** The steps that have one question and one answer. */
@Singleton
class SimpleStepForms {
    private record Simple(Step step, Function<StepVisit, Screen> asks, Function<StepVisit, Outcome> answers)
            implements StepForm {
        @Override
        public Screen screen(StepVisit visit) {
            return asks.apply(visit);
        }

        @Override
        public Response act(StepVisit visit) {
            return visit.after(answers.apply(visit), "notice", visit.pressed(StepVisit.RESEND) ? "resent" : "");
        }
    }

    @Produces
    StepForm emailCode(EmailCodeSignIn signIn) {
        return new Simple(
                Step.NEEDS_EMAIL_CODE,
                visit -> visit.askForCode(
                        signIn.challengeOf(visit.app(), visit.attempt()).email()),
                visit -> visit.pressed(StepVisit.RESEND)
                        ? signIn.resend(visit.app(), visit.flowToken(), visit.caller())
                        : signIn.verify(visit.app(), visit.flowToken(), visit.code(), visit.caller()));
    }

    @Produces
    StepForm address(SocialSignIn signIn) {
        return new Simple(
                Step.NEEDS_EMAIL,
                visit -> Screen.of("address", visit.app().name())
                        .form(visit.form()
                                .field(Field.email().filled(visit.given().raw("email")))
                                .submit("continue")),
                visit -> signIn.giveAddress(
                        visit.app(), visit.flowToken(), visit.given().required("email", Email::new), visit.caller()));
    }

    @Produces
    StepForm verification(EmailVerification verification) {
        return new Simple(
                Step.NEEDS_EMAIL_VERIFICATION,
                visit -> visit.askForCode(
                        verification.challengeOf(visit.app(), visit.attempt()).email()),
                visit -> visit.pressed(StepVisit.RESEND)
                        ? verification.resend(visit.app(), visit.flowToken(), visit.caller())
                        : verification.verify(visit.app(), visit.flowToken(), visit.code(), visit.caller()));
    }

    @Produces
    StepForm newPassword(RequiredActions actions, Attempts attempts) {
        return new Simple(
                Step.NEEDS_NEW_PASSWORD,
                visit -> Screen.of("new_password", visit.app().name())
                        .form(visit.form()
                                .field(Field.knownEmail(attempts.withUser(visit.attempt())
                                        .user()
                                        .email()))
                                .field(Field.newPassword(visit.app().settings().passwordPolicy()))
                                .submit("set_password")),
                visit -> actions.setPassword(
                        visit.app(),
                        visit.flowToken(),
                        visit.given().required("password", Password::new),
                        visit.caller()));
    }

    @Produces
    StepForm terms(RequiredActions actions) {
        return new Simple(
                Step.NEEDS_TERMS,
                visit -> {
                    Terms terms = Optional.ofNullable(visit.app().settings().terms())
                            .orElseThrow(() -> Refusal.of(Problem.INVALID_TOKEN));
                    return Screen.of("terms", visit.app().name())
                            .form(visit.form()
                                    .hidden("version", terms.version().value())
                                    .submit("accept_terms"))
                            .link(Link.of(
                                    "terms", terms.url().value(), visit.app().name()));
                },
                visit -> actions.acceptTerms(
                        visit.app(), visit.flowToken(), visit.given().required("version", Name::new), visit.caller()));
    }

    @Produces
    StepForm notice(RequiredActions actions, Attempts attempts) {
        return new Simple(
                Step.NEEDS_NOTICE,
                visit -> {
                    Duties.Notice notice =
                            attempts.withUser(visit.attempt()).user().duties().notice();
                    return Screen.of("notice", visit.app().name())
                            .quote(notice == null ? "" : notice.value())
                            .form(visit.form().submit("continue"));
                },
                visit -> actions.acknowledgeNotice(visit.app(), visit.flowToken(), visit.caller()));
    }
}
