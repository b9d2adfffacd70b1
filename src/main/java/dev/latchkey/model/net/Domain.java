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
    private static final Pattern DEVIATIONS = Pattern.compile("[ßẞς\\u200C\\u200D]");
    private static final int MAX_LENGTH = 253;

    public Domain {
        String typed = TypedText.line(value, MAX_LENGTH);
        requireUnambiguous(typed);
        String ascii = toAscii(typed.startsWith("@") ? typed.substring(1) : typed);
        List<String> labels = List.of(ascii.split("\\.", -1));
        if (ascii.length() > MAX_LENGTH || labels.size() < 2 || !labels.stream().allMatch(LABEL.asMatchPredicate())) {
            throw notADomain();
        }
        // A punycode name stays as it is if its letters would turn into another name when they are typed or folded.
        String unicode = IDN.toUnicode(ascii);
        value = unicode.equals(TypedText.fold(unicode))
                        && !DEVIATIONS.matcher(unicode).find()
                ? unicode
                : ascii;
    }

    /** Java's IDNA2003 maps these away (straße to strasse), but today the two names can have different owners. */
    public static void requireUnambiguous(String typed) {
        if (DEVIATIONS.matcher(typed).find()) {
            throw new InvalidValue("must have its domain in punycode (xn--) if that holds ß, ς or a joiner");
        }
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
