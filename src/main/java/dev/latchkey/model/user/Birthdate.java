package dev.latchkey.model.user;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.regex.Pattern;

/** A date, a year alone, or a date in the year 0000 for a withheld year (OpenID Connect Core section 5.1). */
public record Birthdate(String value) implements TextValue {
    private static final Pattern SHAPE = Pattern.compile("[0-9]{4}(-[0-9]{2}-[0-9]{2})?");

    public Birthdate {
        value = TypedText.trim(value);
        if (!SHAPE.matcher(value).matches() || !exists(value)) {
            throw new InvalidValue("must be a date such as 1990-12-31, or a year");
        }
    }

    private static boolean exists(String date) {
        try {
            return date.length() == 4
                    ? !date.equals("0000")
                    : LocalDate.parse(date).getYear() >= 0;
        } catch (DateTimeParseException e) {
            return false;
        }
    }
}
