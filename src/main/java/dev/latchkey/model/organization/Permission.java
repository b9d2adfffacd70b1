package dev.latchkey.model.organization;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import jakarta.ws.rs.DELETE;
import java.util.List;

/** Something that a role allows. Latchkey acts on those that start with org:, and the rest are the tenant's own. */
public record Permission(String value) implements TextValue {
    public static final Permission UPDATE = new Permission("org:update");
    public static final Permission DELETE = new Permission("org:delete");
    public static final Permission READ_MEMBERS = new Permission("org:members:read");
    public static final Permission MANAGE_MEMBERS = new Permission("org:members:manage");
    public static final Permission MANAGE_API_KEYS = new Permission("org:api_keys:manage");
    public static final List<Permission> BUILT_IN =
            List.of(UPDATE, DELETE, READ_MEMBERS, MANAGE_MEMBERS, MANAGE_API_KEYS);

    public Permission {
        value = TypedText.trim(value);
        if (!value.matches("[A-Za-z0-9_.:/-]{1,64}")) {
            throw new InvalidValue("must be up to 64 letters, digits or _ . : / -, such as invoices:read");
        }
    }
}
