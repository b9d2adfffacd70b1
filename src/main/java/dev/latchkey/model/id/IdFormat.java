package dev.latchkey.model.id;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.RandomText;
import java.util.regex.Pattern;

/** The shape of one kind of id: a prefix and 120 random bits. */
record IdFormat(String prefix, String subject) {
    private static final int RANDOM_CHARACTERS = 24;
    private static final Pattern BODY = Pattern.compile("[a-z0-9]{1,64}");

    String random() {
        return prefix + RandomText.base32(RANDOM_CHARACTERS);
    }

    void check(String value) {
        if (!value.startsWith(prefix)
                || !BODY.matcher(value.substring(prefix.length())).matches()) {
            throw new InvalidValue("must be the id of " + subject + ", which starts with " + prefix);
        }
    }
}
