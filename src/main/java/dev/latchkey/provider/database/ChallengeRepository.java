package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ChallengeId;
import dev.latchkey.model.id.CredentialId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.session.Session;
import dev.latchkey.model.signin.Applicant;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Device;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.user.Email;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

@Singleton
public class ChallengeRepository {
    private final Sql sql;

    ChallengeRepository(Sql sql) {
        this.sql = sql;
    }

    /** It is deleted with the credentials that sent it, if any did. */
    public void insert(Challenge challenge, @Nullable Sealed code, @Nullable CredentialId sender) {
        Challenge.Subject subject = challenge.subject();
        sql.update(
                """
                INSERT INTO challenges (id, app_id, purpose, email, user_id, applicant, requested_from, code, created_at, expires_at,
                    device, credential_id)
                VALUES ($1, $2, $3, $4, $5, $6::text::jsonb, $7, $8, $9, $10, $11::text::jsonb, $12)""",
                challenge.id(),
                challenge.appId(),
                subject.purpose(),
                subject.email(),
                subject.userId(),
                Sql.document(subject.applicant()),
                challenge.requestedFrom(),
                code,
                challenge.createdAt(),
                challenge.expiresAt(),
                Sql.document(challenge.device()),
                sender);
    }

    /** The challenge is deleted with the session. */
    public void tieTo(Session session, ChallengeId id) {
        sql.update(
                "UPDATE challenges SET session_id = $3 WHERE app_id = $1 AND id = $2",
                session.appId(),
                id,
                session.id());
    }

    public Optional<Challenge> find(AppId app, ChallengeId id, Instant now) {
        return sql.one(
                ChallengeRepository::challenge,
                "SELECT * FROM challenges WHERE app_id = $1 AND id = $2 AND expires_at > $3",
                app,
                id,
                now);
    }

    /** Newest first. */
    public List<Challenge> findOpen(AppId app, Email email, Purpose purpose, Instant now) {
        return sql.list(
                ChallengeRepository::challenge,
                "SELECT * FROM challenges WHERE app_id = $1 AND email = $2 AND purpose = $3 AND expires_at > $4 ORDER BY created_at DESC",
                app,
                email,
                purpose,
                now);
    }

    public Optional<Challenge> findLatest(AppId app, UserId user, Purpose purpose, Instant now) {
        return sql.one(ChallengeRepository::challenge, """
                SELECT * FROM challenges WHERE app_id = $1 AND user_id = $2 AND purpose = $3 AND expires_at > $4
                ORDER BY created_at DESC LIMIT 1""", app, user, purpose, now);
    }

    public Page<Challenge> page(AppId app, Purpose purpose, Instant now, PageRequest request) {
        return sql.page(
                ChallengeRepository::challenge,
                "challenges",
                Where.inApp(app).and("purpose = ? AND expires_at > ?", purpose, now),
                request);
    }

    /** Counts a guess and hands out the code to compare it with, unless the guesses are used up. */
    public Optional<Sealed> countGuess(AppId app, ChallengeId id, int maxTries) {
        return sql.one(row -> row.value("code", Sealed::new), """
                UPDATE challenges SET code_tries = code_tries + 1
                WHERE app_id = $1 AND id = $2 AND code IS NOT NULL AND code_tries < $3 RETURNING code""", app, id, maxTries);
    }

    /** True for exactly one caller, which is what makes a code or a link work once. */
    public boolean delete(AppId app, ChallengeId id) {
        return sql.update("DELETE FROM challenges WHERE app_id = $1 AND id = $2", app, id) == 1;
    }

    public void deleteOfUser(AppId app, UserId user, Collection<Purpose> purposes) {
        sql.update(
                "DELETE FROM challenges WHERE app_id = $1 AND user_id = $2 AND purpose = ANY($3)", app, user, purposes);
    }

    public void deleteTiedToSessions(AppId app, UserId user, @Nullable SessionId except) {
        sql.update(
                "DELETE FROM challenges WHERE app_id = $1 AND user_id = $2 AND session_id <> coalesce($3, '')",
                app,
                user,
                except);
    }

    public void deleteOfAddress(AppId app, Email email, Collection<Purpose> purposes) {
        sql.update(
                "DELETE FROM challenges WHERE app_id = $1 AND email = $2 AND purpose = ANY($3)", app, email, purposes);
    }

    private static Challenge challenge(Columns row) {
        Challenge.Subject subject = new Challenge.Subject(
                row.constant("purpose", Purpose.class),
                row.value("email", Email::new),
                row.optional("user_id", UserId::new),
                row.optionalDocument("applicant", Applicant.class));
        return new Challenge(
                row.value("id", ChallengeId::new),
                row.value("app_id", AppId::new),
                subject,
                row.optional("requested_from", IpAddress::new),
                row.optionalDocument("device", Device.class),
                row.time("created_at"),
                row.time("expires_at"));
    }
}
