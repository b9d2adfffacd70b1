package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record AttemptId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("att_", "a sign-in attempt");

    public AttemptId {
        FORMAT.check(value);
    }

    public static AttemptId random() {
        return new AttemptId(FORMAT.random());
    }
}
