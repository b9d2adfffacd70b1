package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record OrganizationId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("org_", "an organization");

    public OrganizationId {
        FORMAT.check(value);
    }

    public static OrganizationId random() {
        return new OrganizationId(FORMAT.random());
    }
}
