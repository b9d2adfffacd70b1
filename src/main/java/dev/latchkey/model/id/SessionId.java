package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record SessionId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("ses_", "a session");

    public SessionId {
        FORMAT.check(value);
    }

    public static SessionId random() {
        return new SessionId(FORMAT.random());
    }
}
