package dev.latchkey.model.id;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import java.util.regex.Pattern;

/** Any printable ASCII is a well-formed client id (RFC 6749, appendix A.1), not only the ids made here. */
public record ClientId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("cli_", "a client");
    private static final Pattern PRINTABLE = Pattern.compile("[!-~]{1,512}");

    public ClientId {
        value = value.strip();
        if (!PRINTABLE.matcher(value).matches()) {
            throw new InvalidValue("must be a client id");
        }
    }

    public static ClientId random() {
        return new ClientId(FORMAT.random());
    }

    /** Whether it is the address of a client ID metadata document. */
    public boolean isUrl() {
        return value.startsWith("https://") || value.startsWith("http://");
    }
}
