package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record GrantId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("grt_", "a grant");

    public GrantId {
        FORMAT.check(value);
    }

    public static GrantId random() {
        return new GrantId(FORMAT.random());
    }
}
