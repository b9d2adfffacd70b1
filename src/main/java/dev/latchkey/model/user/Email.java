package dev.latchkey.model.user;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.model.net.Domain;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import java.util.Arrays;
import java.util.regex.Pattern;

/** An e-mail address, folded so that every spelling of it is one value. Mail goes to this form and no other. */
public record Email(String value) implements TextValue {
    /** The dot-atom of RFC 5322 section 3.2.3, with the letters that RFC 6532 adds. */
    private static final Pattern ATOM = Pattern.compile("[\\p{L}\\p{M}\\p{N}!#$%&'*+/=?^_`{|}~-]+");

    // RFC 5321 section 4.5.3.1
    private static final int MAX_LOCAL_BYTES = 64;
    private static final int MAX_LENGTH = 254;

    public Email {
        Domain.requireUnambiguous(value.substring(value.lastIndexOf('@') + 1));
        String typed = TypedText.fold(TypedText.line(value, MAX_LENGTH));
        int at = typed.indexOf('@');
        if (at < 1 || at != typed.lastIndexOf('@')) {
            throw notAnAddress();
        }
        String local = typed.substring(0, at);
        if (!Arrays.stream(local.split("\\.", -1)).allMatch(ATOM.asMatchPredicate())) {
            throw notAnAddress();
        }
        Domain domain =
                InvalidValue.ifValid(() -> new Domain(typed.substring(at + 1))).orElseThrow(Email::notAnAddress);
        value = local + "@" + domain.value();
        if (local.getBytes(UTF_8).length > MAX_LOCAL_BYTES || value.length() > MAX_LENGTH) {
            throw new InvalidValue("must have at most 64 bytes before the @ and 254 characters in all");
        }
    }

    public String localPart() {
        return value.substring(0, value.indexOf('@'));
    }

    public Domain domain() {
        return new Domain(value.substring(value.indexOf('@') + 1));
    }

    /** The address with its domain in punycode, as SMTP servers expect it. */
    public String forDelivery() {
        return localPart() + "@" + domain().ascii();
    }

    private static InvalidValue notAnAddress() {
        return new InvalidValue("must be an e-mail address such as ada@example.com");
    }
}
