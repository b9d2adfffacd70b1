package dev.latchkey.controller.pages.steps;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.pages.Forms;
import dev.latchkey.controller.pages.Onward;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.factor.FactorAnswer;
import dev.latchkey.model.factor.FactorMethod;
import dev.latchkey.model.factor.PasskeyResponse;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Attempt;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Passed;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.user.Email;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;

/** One request to the page of a waiting sign-in. */
record StepVisit(Site site, Forms forms, Onward onward, Attempt attempt, Parameters given, Caller caller) {
    static final String RESEND = "resend";
    static final String METHOD = "method";

    App app() {
        return site.app();
    }

    Token flowToken() {
        return new Token(given.raw(Onward.FLOW));
    }

    boolean pressed(String action) {
        return given.raw(Form.ACTION).equals(action);
    }

    OneTimeCode code() {
        return given.required("code", OneTimeCode::new);
    }

    /** The method that was picked, if it is one of these. */
    Optional<FactorMethod> method(List<FactorMethod> offered) {
        return WireName.find(FactorMethod.class, given.raw(METHOD)).filter(offered::contains);
    }

    FactorAnswer answer() {
        return new FactorAnswer(
                given.required(METHOD, name -> WireName.parse(FactorMethod.class, name)),
                given.optional("code", OneTimeCode::new),
                given.optional("credential", PasskeyResponse::parse));
    }

    /** A new form that leads back to this attempt. */
    Form form() {
        return forms.to(Site.STEP, Site.next(given)).hidden(Onward.FLOW, given.raw(Onward.FLOW));
    }

    Form form(FactorMethod method) {
        return form().hidden(METHOD, method.wireName());
    }

    /** The screen of a step that asks for a mailed code and nothing else. */
    Screen askForCode(Email email) {
        return Screen.of("verify", app().name(), email.value())
                .form(form().field(Field.code()).submit("continue"))
                .form(form().button(RESEND, Form.Look.LINK))
                .onceSignedIn(site.onceSignedIn(Site.next(given)));
    }

    Response after(Outcome outcome, String... query) {
        return onward.after(outcome, Site.next(given), query);
    }

    Response after(Passed passed) {
        return onward.after(passed, Site.next(given));
    }
}
