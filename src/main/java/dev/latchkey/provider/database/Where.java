package dev.latchkey.provider.database;

import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.Cursor;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** A WHERE clause that is put together from the filters a request has. Only constants go into its text. */
final class Where {
    private final List<String> conditions = new ArrayList<>();
    private final List<Object> parameters = new ArrayList<>();

    private Where() {}

    static Where inApp(AppId app) {
        return new Where().and("app_id = ?", app);
    }

    static Where ofUser(UserId user) {
        return new Where().and("user_id = ?", user);
    }

    static Where inAccount(AccountId account) {
        return new Where().and("account_id = ?", account);
    }

    Where and(String condition, Object... values) {
        String numbered = condition;
        for (Object value : values) {
            numbered = numbered.replaceFirst("\\?", Matcher.quoteReplacement(bind(value)));
        }
        conditions.add(numbered);
        return this;
    }

    Where andIfGiven(String condition, @Nullable Object value) {
        return value == null ? this : and(condition, value);
    }

    /** The pattern with which LIKE finds this text anywhere. */
    static String containing(String text) {
        return "%" + text.replaceAll("[\\\\%_]", "\\\\$0") + "%";
    }

    Where after(@Nullable Cursor cursor) {
        return cursor == null ? this : and("(created_at, id) < (?, ?)", cursor.createdAt(), cursor.id());
    }

    /** Adds a parameter and returns its placeholder. */
    String bind(Object value) {
        parameters.add(value);
        return "$" + parameters.size();
    }

    String sql() {
        return " WHERE " + String.join(" AND ", conditions);
    }

    Object[] parameters() {
        return parameters.toArray();
    }
}
