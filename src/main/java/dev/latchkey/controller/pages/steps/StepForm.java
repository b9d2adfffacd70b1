package dev.latchkey.controller.pages.steps;

import dev.latchkey.controller.html.Screen;
import dev.latchkey.model.signin.Step;
import jakarta.ws.rs.core.Response;

/** The hosted form of one step of the sign-in state machine. */
interface StepForm {
    Step step();

    Screen screen(StepVisit visit);

    Response act(StepVisit visit);
}
