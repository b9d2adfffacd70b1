package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record DataKeyId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("dek_", "a data key");

    public DataKeyId {
        FORMAT.check(value);
    }

    public static DataKeyId random() {
        return new DataKeyId(FORMAT.random());
    }
}
