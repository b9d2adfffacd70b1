package dev.latchkey.model.list;

import dev.latchkey.model.text.InvalidValue;
import org.jspecify.annotations.Nullable;

public record PageRequest(int limit, @Nullable Cursor cursor) {
    public static final int DEFAULT_LIMIT = 50;
    public static final int MAX_LIMIT = 200;

    public PageRequest {
        InvalidValue.requireRange("limit", limit, 1, MAX_LIMIT);
    }
}
