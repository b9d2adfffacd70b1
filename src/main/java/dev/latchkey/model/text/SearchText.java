package dev.latchkey.model.text;

public record SearchText(String value) implements TextValue {
    public SearchText {
        value = TypedText.fold(TypedText.line(value, 320));
    }
}
