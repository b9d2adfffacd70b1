package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record PasskeyId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("pky_", "a passkey");

    public PasskeyId {
        FORMAT.check(value);
    }

    public static PasskeyId random() {
        return new PasskeyId(FORMAT.random());
    }
}
