package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record IdentityId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("idn_", "an identity");

    public IdentityId {
        FORMAT.check(value);
    }

    public static IdentityId random() {
        return new IdentityId(FORMAT.random());
    }
}
