package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record CredentialId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("crd_", "a credential");

    public CredentialId {
        FORMAT.check(value);
    }

    public static CredentialId random() {
        return new CredentialId(FORMAT.random());
    }
}
