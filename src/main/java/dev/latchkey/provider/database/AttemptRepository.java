package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.AttemptId;
import dev.latchkey.model.id.ChallengeId;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.signin.Applicant;
import dev.latchkey.model.signin.Attempt;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Step;
import jakarta.inject.Singleton;
import java.util.Optional;

@Singleton
public class AttemptRepository {
    private final Sql sql;

    AttemptRepository(Sql sql) {
        this.sql = sql;
    }

    public void insert(Attempt attempt) {
        Progress progress = attempt.progress();
        sql.update(
                """
                INSERT INTO sign_in_attempts (id, app_id, step, user_id, progress, challenge_id, device_digest, expires_at,
                    applicant)
                VALUES ($1, $2, $3, $4, $5::text::jsonb, $6, $7, $8, $9::text::jsonb)""",
                attempt.id(),
                attempt.appId(),
                attempt.step(),
                progress == null ? null : progress.userId(),
                Sql.document(progress),
                attempt.challengeId(),
                attempt.deviceId(),
                attempt.expiresAt(),
                Sql.document(attempt.applicant()));
    }

    /** False once the tries are used up. */
    public boolean countTry(Attempt attempt, int maxTries) {
        return sql.update(
                        "UPDATE sign_in_attempts SET tries = tries + 1 WHERE app_id = $1 AND id = $2 AND tries < $3",
                        attempt.appId(),
                        attempt.id(),
                        maxTries)
                == 1;
    }

    /** True for exactly one caller, which is what lets a step be passed once. */
    public boolean delete(Attempt attempt) {
        return sql.update("DELETE FROM sign_in_attempts WHERE app_id = $1 AND id = $2", attempt.appId(), attempt.id())
                == 1;
    }

    public Optional<Attempt> find(AppId app, AttemptId id) {
        return sql.one(
                AttemptRepository::attempt, "SELECT * FROM sign_in_attempts WHERE app_id = $1 AND id = $2", app, id);
    }

    private static Attempt attempt(Columns row) {
        return new Attempt(
                row.value("id", AttemptId::new),
                row.value("app_id", AppId::new),
                row.constant("step", Step.class),
                row.optionalDocument("progress", Progress.class),
                row.optionalDocument("applicant", Applicant.class),
                row.optional("challenge_id", ChallengeId::new),
                row.optional("device_digest", Digest::new),
                row.time("expires_at"));
    }
}
