package dev.latchkey.provider.database;

import dev.latchkey.model.account.AccountSummary;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.user.Email;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The one query across tenants, for the operator's commands. */
@Singleton
public class AccountSummaries {
    private final Sql sql;

    AccountSummaries(Sql sql) {
        this.sql = sql;
    }

    /** From oldest to newest. A deleted Account has no owner, and so is not among them. */
    public List<AccountSummary> list(
            AccountSummary.Filter filter, @Nullable AccountSummary after, int limit, Instant now) {
        Where where = Where.inApp(AppId.PLATFORM)
                .andIfGiven("a.id = ?", filter.id())
                .andIfGiven("u.email = ?", filter.owner())
                .andIfGiven("a.id = (SELECT account_id FROM apps WHERE id = ?)", filter.app());
        if (filter.onlySuspended()) {
            where.and("a.suspended_at IS NOT NULL");
        }
        if (after != null) {
            where.and("(a.created_at, a.id) > (?, ?)", after.createdAt(), after.id());
        }
        String query = """
                SELECT a.id, a.name, a.owner_id, u.email, a.created_at, a.suspended_at,
                    (SELECT count(*) FROM apps WHERE account_id = a.id AND deleted_at IS NULL) AS apps,
                    (SELECT count(*) FROM stranger_mails WHERE account_id = a.id AND expires_at > %s) AS mails
                FROM accounts a JOIN users u ON u.id = a.owner_id %s ORDER BY a.created_at, a.id LIMIT %s""".formatted(where.bind(now), where.sql(), where.bind(limit));
        return sql.list(AccountSummaries::summary, query, where.parameters());
    }

    private static AccountSummary summary(Columns row) {
        return new AccountSummary(
                row.value("id", AccountId::new),
                row.value("name", Name::new),
                row.value("owner_id", UserId::new),
                row.value("email", Email::new),
                row.time("created_at"),
                row.optionalTime("suspended_at"),
                row.number("apps"),
                row.number("mails"));
    }
}
