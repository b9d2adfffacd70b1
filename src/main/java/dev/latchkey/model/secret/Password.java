package dev.latchkey.model.secret;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import java.text.Normalizer;

/** A password exactly as it was typed: spaces count, and nothing is cut off. */
public record Password(String value) implements TextValue {
    public static final int MAX_BYTES = 1024;

    public Password {
        if (value.isEmpty()) {
            throw new InvalidValue("must not be empty");
        }
        if (value.getBytes(UTF_8).length > MAX_BYTES) {
            throw new InvalidValue("must be at most " + MAX_BYTES + " bytes");
        }
    }

    /** NIST SP 800-63B section 5.1.1.2: keyboards differ in how they compose the same letter. */
    public String normalized() {
        return Normalizer.normalize(value, Normalizer.Form.NFKC);
    }

    @Override
    public String toString() {
        return "Password[hidden]";
    }
}
