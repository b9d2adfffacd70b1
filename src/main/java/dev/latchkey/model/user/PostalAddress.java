package dev.latchkey.model.user;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.latchkey.model.text.InvalidValue;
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
            value = value.lines()
                    .map(TypedText::trim)
                    .filter(line -> !line.isEmpty())
                    .map(line -> new Name(line).value())
                    .collect(joining("\n"));
            if (value.isEmpty() || value.length() > 1000) {
                throw new InvalidValue("must be 1 to 1000 characters");
            }
        }
    }
}
