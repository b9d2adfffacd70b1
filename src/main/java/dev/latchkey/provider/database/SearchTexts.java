package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.organization.Organization;
import dev.latchkey.model.text.SearchWords;
import dev.latchkey.model.user.User;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Rewrites the search texts that were stored before accents were folded, or by an older node during an upgrade. */
@Singleton
public class SearchTexts {
    private static final int BATCH = 500;

    private final Sql sql;
    private final Transactions transactions;

    SearchTexts(Sql sql, Transactions transactions) {
        this.sql = sql;
        this.transactions = transactions;
    }

    /** The first space marks the text as being in today's form. */
    static String of(Collection<String> words) {
        return " " + String.join(" ", words);
    }

    static String of(Organization organization) {
        return of(SearchWords.of(organization.name()));
    }

    /** One batch, of one App or of any. Says whether more may be left. */
    public boolean updateUsers(@Nullable AppId app) {
        return transactions.get(() -> {
            List<User> users = lockOutdated("users", "updated_at", app, UserRepository::user);
            if (!users.isEmpty()) {
                List<UserSearchTerms> terms =
                        users.stream().map(UserSearchTerms::new).toList();
                sql.update(
                        """
                        UPDATE users SET search_text = fresh.text, search_grams = fresh.grams::integer[]
                        FROM unnest($1::text[], $2::text[], $3::text[]) fresh (id, text, grams)
                        WHERE users.id = fresh.id AND users.id = ANY($1)""",
                        users.stream().map(User::id).toList(),
                        terms.stream().map(UserSearchTerms::text).toList(),
                        terms.stream().map(UserSearchTerms::gramsLiteral).toList());
            }
            return users.size() == BATCH;
        });
    }

    public boolean updateOrganizations(@Nullable AppId app) {
        return transactions.get(() -> {
            List<Organization> found = lockOutdated("organizations", "name", app, OrganizationRepository::organization);
            if (!found.isEmpty()) {
                sql.update(
                        """
                        UPDATE organizations SET search_text = fresh.text FROM unnest($1::text[], $2::text[]) fresh (id, text)
                        WHERE organizations.id = fresh.id AND organizations.id = ANY($1)""",
                        found.stream().map(Organization::id).toList(),
                        found.stream().map(SearchTexts::of).toList());
            }
            return found.size() == BATCH;
        });
    }

    /** Only the partial index has this order, so the planner takes it even while its statistics say that all rows are outdated. */
    private <T> List<T> lockOutdated(String table, String order, @Nullable AppId app, Function<Columns, T> mapper) {
        String outdated = "SELECT * FROM " + table + " WHERE search_text NOT LIKE ' %'";
        String batch = " ORDER BY app_id, " + order + " LIMIT " + BATCH + " FOR NO KEY UPDATE SKIP LOCKED";
        return app == null
                ? sql.list(mapper, outdated + batch)
                : sql.list(mapper, outdated + " AND app_id = $1" + batch, app);
    }
}
