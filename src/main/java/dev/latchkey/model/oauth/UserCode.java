package dev.latchkey.model.oauth;

import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.RandomText;
import dev.latchkey.model.text.TextValue;
import java.util.Locale;

/** What a person copies from a device: eight consonants, which spell no word (RFC 8628 section 6.1). */
public record UserCode(String value) implements TextValue {
    private static final String LETTERS = "BCDFGHJKLMNPQRSTVWXZ";

    public UserCode {
        String typed = new OneTimeCode(value).value().toUpperCase(Locale.ROOT);
        if (!typed.matches("[A-Z0-9]{8}")) {
            throw new InvalidValue("must be the eight letters that your device shows");
        }
        value = typed.substring(0, 4) + "-" + typed.substring(4);
    }

    public static UserCode random() {
        return new UserCode(RandomText.from(LETTERS, 8));
    }

    @Override
    public String toString() {
        return "UserCode[hidden]";
    }
}
