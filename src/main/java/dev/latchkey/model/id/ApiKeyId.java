package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record ApiKeyId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("key_", "an API key");

    public ApiKeyId {
        FORMAT.check(value);
    }

    public static ApiKeyId random() {
        return new ApiKeyId(FORMAT.random());
    }
}
