package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record MessageId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("msg_", "a message");

    public MessageId {
        FORMAT.check(value);
    }

    public static MessageId random() {
        return new MessageId(FORMAT.random());
    }
}
