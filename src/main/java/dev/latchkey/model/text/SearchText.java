package dev.latchkey.model.text;

import java.util.List;

/** What is searched for, as it was typed. */
public record SearchText(String value) implements TextValue {
    public SearchText {
        value = TypedText.line(value, 320);
    }

    public String folded() {
        return TypedText.fold(value);
    }

    public List<String> words() {
        return SearchWords.of(value);
    }
}
