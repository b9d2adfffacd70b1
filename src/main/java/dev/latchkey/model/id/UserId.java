package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record UserId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("usr_", "a user");

    public UserId {
        FORMAT.check(value);
    }

    public static UserId random() {
        return new UserId(FORMAT.random());
    }
}
