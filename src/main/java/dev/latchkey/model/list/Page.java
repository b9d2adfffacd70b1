package dev.latchkey.model.list;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

public record Page<T>(List<T> data, @Nullable Cursor nextCursor) {
    /** For a list that is too short ever to need a second page. */
    public static <T> Page<T> of(List<T> all) {
        return new Page<>(all, null);
    }

    public <R> Page<R> map(Function<T, R> view) {
        return new Page<>(data.stream().map(view).toList(), nextCursor);
    }
}
