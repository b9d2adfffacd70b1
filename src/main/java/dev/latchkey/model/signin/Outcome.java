package dev.latchkey.model.signin;

import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.SignedIn;

/** Where a call left a sign-in. */
public sealed interface Outcome {
    record Complete(SignedIn signedIn) implements Outcome {}

    record Waiting(Step step, Token flowToken, Question question) implements Outcome {
        public Waiting asking(Question more) {
            return new Waiting(step, flowToken, more);
        }
    }
}
