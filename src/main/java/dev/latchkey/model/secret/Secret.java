package dev.latchkey.model.secret;

import dev.latchkey.model.text.RandomText;
import dev.latchkey.model.text.TextValue;

/** A random credential that machines handle. It has too much entropy to guess, so a fast hash is enough to store it. */
public record Secret(String value) implements TextValue {
    private static final int RANDOM_CHARACTERS = 52;

    /** The prefix lets secret scanners recognise a leaked one. */
    public static Secret generate(String prefix) {
        return new Secret(prefix + RandomText.base32(RANDOM_CHARACTERS));
    }

    public Digest digest() {
        return Digest.of(value);
    }

    @Override
    public String toString() {
        return "Secret[hidden]";
    }
}
