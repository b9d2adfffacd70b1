package dev.latchkey.model.organization;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;

public record RoleName(String value) implements TextValue {
    public static final RoleName ADMIN = new RoleName("admin");
    public static final RoleName MEMBER = new RoleName("member");

    public RoleName {
        value = TypedText.fold(TypedText.trim(value));
        if (!value.matches("[a-z0-9][a-z0-9_-]{0,39}")) {
            throw new InvalidValue("must be up to 40 letters, digits, dashes or underscores");
        }
    }

    public boolean isAdmin() {
        return equals(ADMIN);
    }

    public boolean isBuiltIn() {
        return isAdmin() || equals(MEMBER);
    }
}
