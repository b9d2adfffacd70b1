package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record AccountId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("acc_", "an Account");

    public AccountId {
        FORMAT.check(value);
    }

    public static AccountId random() {
        return new AccountId(FORMAT.random());
    }
}
