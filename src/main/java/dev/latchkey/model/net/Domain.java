package dev.latchkey.model.net;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import java.net.IDN;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** A DNS name in lower case. Its Unicode and punycode spellings are the same domain. */
public record Domain(String value) implements TextValue {
    private static final Pattern LABEL = Pattern.compile("[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?");
    private static final int MAX_LENGTH = 253;

    public Domain {
        String typed = TypedText.line(value, MAX_LENGTH);
        String ascii = toAscii(typed.startsWith("@") ? typed.substring(1) : typed);
        List<String> labels = List.of(ascii.split("\\.", -1));
        if (ascii.length() > MAX_LENGTH || labels.size() < 2 || !labels.stream().allMatch(LABEL.asMatchPredicate())) {
            throw notADomain();
        }
        value = IDN.toUnicode(ascii);
    }

    public String ascii() {
        return toAscii(value);
    }

    private static String toAscii(String name) {
        try {
            return IDN.toASCII(name).toLowerCase(Locale.ROOT);
        } catch (IllegalArgumentException e) {
            throw notADomain();
        }
    }

    private static InvalidValue notADomain() {
        return new InvalidValue("must be a domain such as example.com");
    }
}
