package dev.latchkey.model.secret;

import dev.latchkey.model.text.TextValue;

/** A token as it travels. Nothing about it can be trusted before the verifier has seen it. */
public record Token(String value) implements TextValue {
    public Token {
        value = value.strip();
    }

    @Override
    public String toString() {
        return "Token[hidden]";
    }
}
