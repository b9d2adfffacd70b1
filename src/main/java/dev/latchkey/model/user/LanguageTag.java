package dev.latchkey.model.user;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import java.util.IllformedLocaleException;
import java.util.Locale;

/** A BCP 47 tag in canonical case. */
public record LanguageTag(String value) implements TextValue {
    public LanguageTag {
        try {
            value = new Locale.Builder()
                    .setLanguageTag(TypedText.line(value, 35).replace('_', '-'))
                    .build()
                    .toLanguageTag();
        } catch (IllformedLocaleException e) {
            throw new InvalidValue("must be a language tag such as en-US");
        }
    }
}
