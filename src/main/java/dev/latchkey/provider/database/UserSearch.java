package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.SearchText;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserFilter;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Lists and searches the users of an App. */
@Singleton
public class UserSearch {
    /** How many of the newest users a search reads before it turns to the index. */
    private static final int RECENT = 5000;

    private static final String IS_IDENTIFIER = "(id = ? OR email = ? OR username = ? OR external_id = ?)";
    private static final String HAS_WORDS = "' ' || search_text LIKE ALL (?)";

    private final Sql sql;
    private final SearchTexts searchTexts;

    UserSearch(Sql sql, SearchTexts searchTexts) {
        this.sql = sql;
        this.searchTexts = searchTexts;
    }

    public Page<User> page(AppId app, UserFilter filter, PageRequest request) {
        SearchText query = filter.query();
        Supplier<Where> filtered = () -> Where.inApp(app)
                .andIfGiven("email = ?", filter.email())
                .andIfGiven("username = ?", filter.username())
                .andIfGiven("external_id = ?", filter.externalId());
        if (query == null) {
            return sql.page(UserRepository::user, "users", filtered.get(), request);
        }
        // After an upgrade, a small App need not wait for its turn in the background.
        searchTexts.updateUsers(app);
        List<Function<PageRequest, Page<Columns>>> ranks = new ArrayList<>();
        ranks.add(page -> byIdentifier(filtered.get(), query, page));
        if (!query.words().isEmpty()) {
            ranks.addAll(
                    filter.isExact()
                            ? List.of(page -> sql.page(row -> row, "users", byWords(filtered.get(), query), page))
                            : byCloseness(app, query));
        }
        return RankedPages.page(ranks, request).map(UserRepository::user);
    }

    /** OFFSET, here and below, keeps the planner from trading the index that finds the rows for the one that gives the order. */
    private Page<Columns> byIdentifier(Where where, SearchText query, PageRequest request) {
        where.and(IS_IDENTIFIER, identifiers(query));
        return sql.page(row -> row, "(SELECT * FROM users" + where.sql() + " OFFSET 0) named", where, request);
    }

    private List<Function<PageRequest, Page<Columns>>> byCloseness(AppId app, SearchText query) {
        List<Integer[]> grams = new ArrayList<>(UserSearchTerms.ranksOf(app, query));
        grams.add(SearchGrams.toArray(patterns(query).flatMapToInt(pattern -> SearchGrams.ofPattern(app, pattern))));
        List<Function<PageRequest, Page<Columns>>> ranks = new ArrayList<>();
        for (int rank = 0; rank < grams.size(); rank++) {
            Integer[] own = grams.get(rank);
            List<Integer[]> closer = grams.subList(0, rank);
            UnaryOperator<Where> matching = where -> {
                closer.forEach(other -> where.and("NOT search_grams @> ?", (Object) other));
                return byWords(where, query);
            };
            // Few users share a whole name, but many may share a word.
            boolean mayBeCommon = rank >= UserSearchTerms.WHOLE_NAME_RANKS;
            ranks.add(page ->
                    mayBeCommon ? fromNewestOrIndex(app, own, matching, page) : fromIndex(app, own, matching, page));
        }
        return ranks;
    }

    /**
     * A common word fills a page from the newest users, and a rare one is quick through the index. The planner cannot
     * tell which it has, so they are tried in turn.
     */
    private Page<Columns> fromNewestOrIndex(
            AppId app, Integer[] grams, UnaryOperator<Where> matching, PageRequest request) {
        Where recent = Where.inApp(app).after(request.cursor());
        String newest = "(SELECT * FROM users" + recent.sql() + " ORDER BY created_at DESC, id DESC LIMIT " + RECENT
                + ") newest";
        Page<Columns> page =
                sql.page(row -> row, newest, matching.apply(recent).and("search_grams @> ?", (Object) grams), request);
        return page.nextCursor() != null ? page : fromIndex(app, grams, matching, request);
    }

    private Page<Columns> fromIndex(AppId app, Integer[] grams, UnaryOperator<Where> matching, PageRequest request) {
        Where where = matching.apply(Where.inApp(app));
        String candidates = "(SELECT * FROM users WHERE search_grams @> " + where.bind(grams) + " OFFSET 0) candidates";
        return sql.page(row -> row, candidates, where, request);
    }

    private static Where byWords(Where where, SearchText query) {
        return where.and(HAS_WORDS, patterns(query).map(Where::containing).toList())
                .and(IS_IDENTIFIER + " IS NOT TRUE", identifiers(query));
    }

    private static Stream<String> patterns(SearchText query) {
        return query.words().stream().distinct().map(SearchGrams::pattern);
    }

    private static Object[] identifiers(SearchText query) {
        String email =
                InvalidValue.ifValid(() -> new Email(query.value()).value()).orElse(query.folded());
        return new Object[] {query.folded(), email, query.folded(), query.value()};
    }
}
