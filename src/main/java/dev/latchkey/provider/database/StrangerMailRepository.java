package dev.latchkey.provider.database;

import dev.latchkey.model.account.MailOrigin;
import dev.latchkey.model.account.MailShare;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.User;
import jakarta.inject.Singleton;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Which users have proven their address, and the day's unanswered mail to everybody else. */
@Singleton
public class StrangerMailRepository {
    /** For each UPDATE that can change a user's address or its being verified, and so what the empty text stands for. */
    static final String KEEP_PROVEN_EMAIL = "proven_email = CASE WHEN users.proven_email <> '' THEN users.proven_email"
            + " WHEN users.proven_email = '' AND users.email_verified THEN users.email END";

    private static final String PROVEN =
            "SELECT coalesce(proven_email = $2 OR (proven_email = '' AND email_verified AND email = $2), false) AS proven FROM users";

    private final Sql sql;

    StrangerMailRepository(Sql sql) {
        this.sql = sql;
    }

    public enum Standing {
        NO_USER,
        UNPROVEN,
        PROVEN
    }

    /** The mails that count, and when the first of them stops counting. */
    public record Count(long mails, @Nullable Instant firstExpiry) {}

    public Standing standingOf(AppId app, Email email) {
        return sql.one(row -> row.flag("proven"), PROVEN + " WHERE app_id = $1 AND email = $2", app, email)
                .map(proven -> proven ? Standing.PROVEN : Standing.UNPROVEN)
                .orElse(Standing.NO_USER);
    }

    /** By the id, since the transaction may have just moved the user to another address. */
    public boolean hasProven(User user) {
        return sql.one(
                        row -> row.flag("proven"),
                        PROVEN + " WHERE app_id = $1 AND id = $3",
                        user.appId(),
                        user.email(),
                        user.id())
                .orElse(false);
    }

    public void markProven(AppId app, Email email) {
        sql.update(
                "UPDATE users SET proven_email = email WHERE app_id = $1 AND email = $2 AND proven_email IS DISTINCT FROM email",
                app,
                email);
    }

    /** Of one share, or of all. */
    public Count count(AccountId account, @Nullable MailShare share, Instant now) {
        return count(current(account, share, now));
    }

    /** The App's, or only its sender's if the origin has one. */
    public Count countFrom(AccountId account, MailShare share, MailOrigin origin, Instant now) {
        return count(current(account, share, now)
                .and("origin = ?", origin.appDigest())
                .andIfGiven("sender = ?", origin.sender()));
    }

    private static Where current(AccountId account, @Nullable MailShare share, Instant now) {
        return Where.inAccount(account).and("expires_at > ?", now).andIfGiven("share = ?", share);
    }

    private Count count(Where where) {
        return sql.one(
                        row -> new Count(row.number("count"), row.optionalTime("min")),
                        "SELECT count(*), min(expires_at) FROM stranger_mails" + where.sql(),
                        where.parameters())
                .orElseThrow();
    }

    public long countTo(AccountId account, Email email, Instant now) {
        return sql.one(
                        row -> row.number("count"),
                        "SELECT count(*) FROM stranger_mails WHERE recipient = $1 AND share = $2 AND expires_at > $3",
                        recipient(account, email),
                        MailShare.TENANT,
                        now)
                .orElseThrow();
    }

    public boolean has(AccountId account, MessageId id) {
        return sql.one(row -> true, "SELECT 1 FROM stranger_mails WHERE account_id = $1 AND id = $2", account, id)
                .isPresent();
    }

    public void insert(
            AccountId account, MessageId id, MailShare share, MailOrigin origin, Email to, Instant expiresAt) {
        sql.update(
                "INSERT INTO stranger_mails (id, account_id, share, recipient, expires_at, origin, sender) VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT DO NOTHING",
                id,
                account,
                share,
                recipient(account, to),
                expiresAt,
                origin.appDigest(),
                origin.sender());
    }

    public void deleteTo(AccountId account, Email email) {
        sql.update("DELETE FROM stranger_mails WHERE recipient = $1", recipient(account, email));
    }

    private static Digest recipient(AccountId account, Email email) {
        return Digest.of(account.value() + " " + email.value());
    }
}
