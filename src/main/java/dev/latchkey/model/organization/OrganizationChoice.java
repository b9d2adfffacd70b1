package dev.latchkey.model.organization;

import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.text.TextValue;
import org.jspecify.annotations.Nullable;

/** The organization that a refresh makes the active one: its id, or "none". */
public record OrganizationChoice(String value) implements TextValue {
    public static final OrganizationChoice NONE = new OrganizationChoice("none");

    public OrganizationChoice {
        value = value.isEmpty() || value.equals("none") ? "none" : new OrganizationId(value).value();
    }

    public @Nullable OrganizationId id() {
        return equals(NONE) ? null : new OrganizationId(value);
    }
}
