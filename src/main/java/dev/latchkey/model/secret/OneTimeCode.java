package dev.latchkey.model.secret;

import dev.latchkey.model.text.RandomText;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import java.util.regex.Pattern;

/** A code that a person copies by hand. Spaces, dashes, case and full-width digits make no difference. */
public record OneTimeCode(String value) implements TextValue {
    private static final Pattern SEPARATORS = Pattern.compile("[\\s\\p{Z}\\p{Pd}\\p{Cf}]");

    public OneTimeCode {
        value = SEPARATORS.matcher(TypedText.fold(TypedText.line(value, 64))).replaceAll("");
    }

    public static OneTimeCode random() {
        return new OneTimeCode(RandomText.digits(6));
    }

    /** Compares in constant time. */
    public boolean matches(OneTimeCode other) {
        return Digest.of(value).matches(Digest.of(other.value));
    }

    @Override
    public String toString() {
        return "OneTimeCode[hidden]";
    }
}
