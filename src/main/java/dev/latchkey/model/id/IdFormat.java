package dev.latchkey.model.id;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.RandomText;

/** The shape of one kind of id: a prefix and 120 random bits. */
record IdFormat(String prefix, String subject) {
    private static final int RANDOM_CHARACTERS = 24;
    private static final int MAX_CHARACTERS = 64;

    String random() {
        return prefix + RandomText.base32(RANDOM_CHARACTERS);
    }

    void check(String value) {
        boolean valid = value.startsWith(prefix)
                && value.length() > prefix.length()
                && value.length() <= prefix.length() + MAX_CHARACTERS;
        for (int at = prefix.length(); valid && at < value.length(); at++) {
            char character = value.charAt(at);
            valid = (character >= 'a' && character <= 'z') || (character >= '0' && character <= '9');
        }
        if (!valid) {
            throw new InvalidValue("must be the id of " + subject + ", which starts with " + prefix);
        }
    }
}
