package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Attempt;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Step;
import java.util.function.Supplier;

/** The hosted form of one step of the sign-in state machine. */
interface StepForm {
    Step step();

    /** Each call of the supplier gives a new form that leads back to this attempt. */
    Screen screen(App app, Attempt attempt, Supplier<Form> form, Parameters given);

    Outcome act(App app, Token flowToken, Parameters fields, Caller caller);
}
