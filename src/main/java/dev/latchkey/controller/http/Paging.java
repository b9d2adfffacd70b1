package dev.latchkey.controller.http;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.list.Cursor;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.text.InvalidValue;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** The query parameters of every list. */
public class Paging {
    @RestQuery
    @Parameter(schema = @Schema(implementation = Integer.class, minimum = "1", maximum = "200", defaultValue = "50"))
    @Nullable String limit;

    @RestQuery
    @Parameter(description = "The next_cursor of the page before")
    @Nullable String cursor;

    public PageRequest request() {
        Integer size = value("limit", limit, Parameters::wholeNumber);
        return new PageRequest(
                requireNonNullElse(size, PageRequest.DEFAULT_LIMIT), value("cursor", cursor, Cursor::new));
    }

    /** A list's filter. A blank one is no filter. */
    public static <T> @Nullable T value(String name, @Nullable String text, Function<String, T> type) {
        try {
            return text == null || text.isBlank() ? null : type.apply(text);
        } catch (InvalidValue invalid) {
            throw Refusal.invalid(name, invalid.reason());
        }
    }

    /** A switch in a query, which is off unless it is given. */
    public static boolean flag(String name, @Nullable String text) {
        if (text != null && !text.matches("(?i)true|false|")) {
            throw Refusal.invalid(name, "must be true or false");
        }
        return Boolean.parseBoolean(text);
    }
}
