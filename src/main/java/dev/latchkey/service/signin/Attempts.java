package dev.latchkey.service.signin;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AttemptId;
import dev.latchkey.model.id.ChallengeId;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Applicant;
import dev.latchkey.model.signin.Attempt;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Question;
import dev.latchkey.model.signin.Step;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.AttemptRepository;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.provider.tokens.Claims;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.limit.RateLimits;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Parks a sign-in at a step under a flow token, and finds it again. */
@Singleton
public class Attempts {
    private static final Duration LIFE = Duration.ofMinutes(10);
    private static final int MAX_TRIES = 5;

    private final AttemptRepository attempts;
    private final UserRepository users;
    private final KeyStorage keys;
    private final RateLimits limits;
    private final Clock clock;

    Attempts(AttemptRepository attempts, UserRepository users, KeyStorage keys, RateLimits limits, Clock clock) {
        this.attempts = attempts;
        this.users = users;
        this.keys = keys;
        this.limits = limits;
        this.clock = clock;
    }

    /** An attempt whose user is known. */
    public record Resumed(Attempt attempt, User user, Progress progress) {}

    /** The hosted pages carry the flow token in their URL, so an attempt of theirs opens only in its own browser. */
    public Attempt find(App app, Token flowToken, Caller caller) {
        AttemptId id = keys.verify(app, flowToken, TokenType.TWO_FACTOR).get("sub", AttemptId::new);
        return attempts.find(app.id(), id)
                .filter(attempt ->
                        attempt.deviceId() == null || attempt.deviceId().equals(caller.deviceId()))
                .orElseThrow(Attempts::over);
    }

    /** Refuses if the user has changed or been barred since the attempt began, so that its step changes nothing. */
    public Resumed withUser(Attempt attempt) {
        Progress progress = requireNonNull(attempt.progress());
        User user = users.find(attempt.appId(), progress.userId())
                .filter(progress::isAbout)
                .orElseThrow(Attempts::over);
        user.barredAt(clock.instant()).ifPresent(bar -> {
            throw Refusal.of(bar);
        });
        return new Resumed(attempt, user, progress);
    }

    Outcome.Waiting park(
            App app, Step step, @Nullable Progress progress, @Nullable ChallengeId challenge, Caller caller) {
        return park(
                app,
                new Attempt(
                        AttemptId.random(),
                        app.id(),
                        step,
                        progress,
                        null,
                        challenge,
                        caller.deviceId(),
                        clock.instant().plus(LIFE)));
    }

    Outcome.Waiting parkForAddress(App app, Applicant applicant, Caller caller) {
        return park(
                app,
                new Attempt(
                        AttemptId.random(),
                        app.id(),
                        Step.NEEDS_EMAIL,
                        null,
                        applicant,
                        null,
                        caller.deviceId(),
                        clock.instant().plus(LIFE)));
    }

    /** Refuses a flow token that waits at another step. */
    Attempt resume(App app, Token flowToken, Step step, Caller caller) {
        limits.takeSignInCall(app.id(), caller);
        try {
            return Optional.of(find(app, flowToken, caller))
                    .filter(attempt -> attempt.step() == step)
                    .orElseThrow(Attempts::over);
        } catch (Refusal refusal) {
            if (refusal.problem() == Problem.INVALID_TOKEN) {
                limits.takeForAddress(Limit.WRONG_GUESSES_PER_ADDRESS, app.id(), caller);
            }
            throw refusal;
        }
    }

    void countTry(Attempt attempt) {
        if (!attempts.countTry(attempt, MAX_TRIES)) {
            throw over();
        }
    }

    /** Of several calls at once, all but one are refused. */
    void spend(Attempt attempt) {
        if (!attempts.delete(attempt)) {
            throw over();
        }
    }

    static Refusal over() {
        return Refusal.because(Problem.INVALID_TOKEN, "the attempt is over or at another step");
    }

    private Outcome.Waiting park(App app, Attempt attempt) {
        attempts.insert(attempt);
        return new Outcome.Waiting(
                attempt.step(),
                keys.of(app).sign(TokenType.TWO_FACTOR, new Claims(attempt.id(), clock.instant(), attempt.expiresAt())),
                Question.NONE);
    }
}
