package dev.latchkey.model.text;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Thrown by a value type for input that it cannot take. The message completes a sentence about the field. */
public final class InvalidValue extends RuntimeException {
    private final @Nullable String field;

    public InvalidValue(String message) {
        this(null, message);
    }

    /** For a record that finds fault with one of its own fields. */
    public InvalidValue(@Nullable String field, String message) {
        super(message, null, false, false);
        this.field = field;
    }

    public @Nullable String field() {
        return field;
    }

    public String reason() {
        return requireNonNull(getMessage());
    }

    public static void requireRange(String field, long value, long min, long max) {
        if (value < min || value > max) {
            throw new InvalidValue(field, "must be between " + min + " and " + max);
        }
    }

    /** A copy without repeats, for a list that stands for a set. */
    public static <T> List<T> distinct(String field, List<T> items, int maxItems) {
        if (items.size() > maxItems) {
            throw new InvalidValue(field, "must have at most " + maxItems + " entries");
        }
        return items.stream().distinct().toList();
    }

    /** For input whose fault is not worth reporting, such as the id in a URL. */
    public static <T> Optional<T> ifValid(Supplier<T> parse) {
        try {
            return Optional.of(parse.get());
        } catch (InvalidValue invalid) {
            return Optional.empty();
        }
    }
}
