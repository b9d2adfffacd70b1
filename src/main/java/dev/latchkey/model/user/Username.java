package dev.latchkey.model.user;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import java.util.regex.Pattern;

public record Username(String value) implements TextValue {
    private static final Pattern SHAPE = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{M}\\p{N}._-]{1,63}");

    public Username {
        value = TypedText.fold(TypedText.line(value, 64));
        if (!SHAPE.matcher(value).matches()) {
            throw new InvalidValue(
                    "must be 2 to 64 letters, digits, dots, dashes or underscores, not starting with a dot or dash");
        }
    }
}
