package dev.latchkey.service.signin;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Step;
import dev.latchkey.model.user.User;

/** Something that may stand between a first factor and a session. {@link SignInFlow} asks each in the order of the steps. */
interface Requirement {
    Step step();

    boolean isMet(App app, User user, Progress progress, Caller caller);

    /** Parks the sign-in at this step, and sends whatever the person needs to pass it. */
    Outcome.Waiting begin(App app, User user, Progress progress, Caller caller);
}
