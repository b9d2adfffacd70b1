package dev.latchkey.model.signin;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.AttemptId;
import dev.latchkey.model.id.ChallengeId;
import dev.latchkey.model.secret.Digest;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A sign-in that waits at a step. Its flow token names it.
 *
 * @param progress null while it is not known who is signing in, as in a sign-up
 * @param applicant someone from a social provider who has yet to give an address
 * @param challengeId the mailed code that the step waits for, if any
 * @param deviceId the only browser that may go on with it, if it began on a hosted page
 */
public record Attempt(
        AttemptId id,
        AppId appId,
        Step step,
        @Nullable Progress progress,
        @Nullable Applicant applicant,
        @Nullable ChallengeId challengeId,
        @Nullable Digest deviceId,
        Instant expiresAt) {}
