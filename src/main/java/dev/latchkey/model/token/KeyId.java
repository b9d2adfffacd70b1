package dev.latchkey.model.token;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import java.util.regex.Pattern;

/** The RFC 7638 thumbprint of a public key. */
public record KeyId(String value) implements TextValue {
    private static final Pattern SHAPE = Pattern.compile("[A-Za-z0-9_-]{43}");

    public KeyId {
        if (!SHAPE.matcher(value).matches()) {
            throw new InvalidValue("must be the kid of a key");
        }
    }
}
