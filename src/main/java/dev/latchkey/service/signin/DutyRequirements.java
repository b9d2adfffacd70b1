package dev.latchkey.service.signin;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Question;
import dev.latchkey.model.signin.Step;
import dev.latchkey.model.user.Duties;
import dev.latchkey.model.user.User;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.function.BiFunction;

/** The steps that only ask the user to do something: choose a password, accept the terms, read a notice. */
@Singleton
class DutyRequirements {
    private final Attempts attempts;

    DutyRequirements(Attempts attempts) {
        this.attempts = attempts;
    }

    @Produces
    Requirement newPassword() {
        return new Duty(
                Step.NEEDS_NEW_PASSWORD,
                (app, duties) -> Optional.of(Question.NONE)
                        .filter(ask -> app.settings().signInMethods().password()
                                && duties.requiredActions().contains(Duties.RequiredAction.SET_PASSWORD)));
    }

    @Produces
    Requirement terms() {
        return new Duty(
                Step.NEEDS_TERMS,
                (app, duties) -> Optional.ofNullable(app.settings().terms())
                        .filter(terms -> !terms.version().equals(duties.acceptedTermsVersion()))
                        .map(terms -> new Question(null, terms, null, null, null)));
    }

    @Produces
    Requirement notice() {
        return new Duty(
                Step.NEEDS_NOTICE,
                (app, duties) -> Optional.ofNullable(duties.notice())
                        .map(notice -> new Question(null, null, notice, null, null)));
    }

    private final class Duty implements Requirement {
        private final Step step;
        private final BiFunction<App, Duties, Optional<Question>> openQuestion;

        Duty(Step step, BiFunction<App, Duties, Optional<Question>> openQuestion) {
            this.step = step;
            this.openQuestion = openQuestion;
        }

        @Override
        public Step step() {
            return step;
        }

        @Override
        public boolean isMet(App app, User user, Progress progress, Caller caller) {
            return openQuestion.apply(app, user.duties()).isEmpty();
        }

        @Override
        public Outcome.Waiting begin(App app, User user, Progress progress, Caller caller) {
            return attempts.park(app, step, progress, null, caller)
                    .asking(openQuestion.apply(app, user.duties()).orElseThrow());
        }
    }
}
