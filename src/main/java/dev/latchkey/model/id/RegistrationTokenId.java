package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record RegistrationTokenId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("rgt_", "a registration token");

    public RegistrationTokenId {
        FORMAT.check(value);
    }

    public static RegistrationTokenId random() {
        return new RegistrationTokenId(FORMAT.random());
    }
}
