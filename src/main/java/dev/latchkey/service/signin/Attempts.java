package dev.latchkey.service.signin;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AttemptId;
import dev.latchkey.model.id.ChallengeId;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Attempt;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Step;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.database.AttemptRepository;
import dev.latchkey.provider.tokens.Claims;
import dev.latchkey.provider.tokens.KeyStorage;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Parks a sign-in at a step under a flow token, and finds it again. */
@Singleton
public class Attempts {
    private static final Duration LIFE = Duration.ofMinutes(10);

    private final AttemptRepository attempts;
    private final KeyStorage keys;
    private final Clock clock;

    Attempts(AttemptRepository attempts, KeyStorage keys, Clock clock) {
        this.attempts = attempts;
        this.keys = keys;
        this.clock = clock;
    }

    Outcome.Waiting park(
            App app, Step step, @Nullable Progress progress, @Nullable ChallengeId challenge, Caller caller) {
        Instant now = clock.instant();
        Attempt attempt =
                new Attempt(AttemptId.random(), app.id(), step, progress, challenge, caller.deviceId(), now.plus(LIFE));
        attempts.insert(attempt);
        return new Outcome.Waiting(
                step, keys.of(app).sign(TokenType.TWO_FACTOR, new Claims(attempt.id(), now, attempt.expiresAt())));
    }

    /** The hosted pages carry the flow token in their URL, so an attempt of theirs opens only in its own browser. */
    public Attempt find(App app, Token flowToken, Caller caller) {
        AttemptId id = keys.of(app).verify(flowToken, TokenType.TWO_FACTOR).get("sub", AttemptId::new);
        return attempts.find(app.id(), id)
                .filter(attempt ->
                        attempt.deviceId() == null || attempt.deviceId().equals(caller.deviceId()))
                .orElseThrow(Attempts::over);
    }

    /** Refuses a flow token that waits at another step. */
    Attempt resume(App app, Token flowToken, Step step, Caller caller) {
        return Optional.of(find(app, flowToken, caller))
                .filter(attempt -> attempt.step() == step)
                .orElseThrow(Attempts::over);
    }

    static Refusal over() {
        return Refusal.because(Problem.INVALID_TOKEN, "the attempt is over or at another step");
    }
}
