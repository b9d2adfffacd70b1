package dev.latchkey.model.list;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.regex.Pattern;

/** A place in a list that is ordered from newest to oldest. Clients treat it as opaque. */
public record Cursor(String value) implements TextValue {
    private static final Pattern SHAPE = Pattern.compile("[0-9]{1,17}\\.[!-~]{1,512}");

    public Cursor {
        if (!SHAPE.matcher(value).matches()) {
            throw new InvalidValue("must be the next_cursor of an earlier page");
        }
    }

    public static Cursor after(Instant createdAt, String id) {
        return new Cursor(ChronoUnit.MICROS.between(Instant.EPOCH, createdAt) + "." + id);
    }

    public Instant createdAt() {
        return Instant.EPOCH.plus(Long.parseLong(value.substring(0, value.indexOf('.'))), ChronoUnit.MICROS);
    }

    public String id() {
        return value.substring(value.indexOf('.') + 1);
    }
}
