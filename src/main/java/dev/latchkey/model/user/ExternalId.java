package dev.latchkey.model.user;

import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;

/** A user's id in another system. */
public record ExternalId(String value) implements TextValue {
    public ExternalId {
        value = TypedText.line(value, 255);
    }
}
