package dev.latchkey.model.user;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import org.jspecify.annotations.Nullable;

/** The address claim of OpenID Connect Core section 5.1.1. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record PostalAddress(
        @Nullable Lines formatted,
        @Nullable Lines streetAddress,
        @Nullable Name locality,
        @Nullable Name region,
        @Nullable Name postalCode,
        @Nullable Name country) {

    static final PostalAddress EMPTY = new PostalAddress(null, null, null, null, null, null);

    /** Text that may run over a few lines. */
    public record Lines(String value) implements TextValue {
        public Lines {
            value = TypedText.lines(value, 1000);
        }
    }
}
