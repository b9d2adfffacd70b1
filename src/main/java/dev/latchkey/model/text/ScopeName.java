package dev.latchkey.model.text;

import java.util.regex.Pattern;

/** One scope (RFC 6749 section 3.3), where JSON has a list of them. */
public record ScopeName(String value) implements TextValue {
    public static final Pattern SHAPE = Pattern.compile("[!#-\\[\\]-~]{1,128}");

    public ScopeName {
        value = TypedText.trim(value);
        if (!SHAPE.matcher(value).matches()) {
            throw new InvalidValue("must be one scope name in printable ASCII, such as notes:read");
        }
    }
}
