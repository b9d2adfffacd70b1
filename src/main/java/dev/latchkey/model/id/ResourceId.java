package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record ResourceId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("res_", "a resource");

    public ResourceId {
        FORMAT.check(value);
    }

    public static ResourceId random() {
        return new ResourceId(FORMAT.random());
    }
}
