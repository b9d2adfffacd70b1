package dev.latchkey.model.text;

/** A short line of free text: the name of a person, an App or a credential. */
public record Name(String value) implements TextValue {
    public static final int MAX_LENGTH = 200;

    public Name {
        value = TypedText.line(value, MAX_LENGTH);
    }
}
