package dev.latchkey.model.user;

import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;

/** A label that a tenant gives a user. Case counts, since the tenant's own code compares it. */
public record Role(String value) implements TextValue {
    public Role {
        value = TypedText.line(value, 64);
    }
}
