package dev.latchkey.model.secret;

import dev.latchkey.model.text.TextValue;

/** A ciphertext in base64, which opens only under its data key and for the row and purpose it was sealed for. */
public record Sealed(String value) implements TextValue {}
