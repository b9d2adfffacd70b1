package dev.latchkey.model.text;

import static java.util.stream.Collectors.joining;

import java.security.SecureRandom;

public final class RandomText {
    private static final SecureRandom RANDOM = new SecureRandom();
    /** Crockford's alphabet, which leaves out the letters that are mistaken for digits. */
    private static final String BASE32 = "0123456789abcdefghjkmnpqrstvwxyz";

    private RandomText() {}

    public static String base32(int length) {
        byte[] random = bytes(length);
        char[] text = new char[length];
        for (int i = 0; i < length; i++) {
            text[i] = BASE32.charAt(random[i] & 31);
        }
        return new String(text);
    }

    public static String digits(int length) {
        return from("0123456789", length);
    }

    public static String from(String alphabet, int length) {
        return RANDOM.ints(length, 0, alphabet.length())
                .mapToObj(at -> alphabet.substring(at, at + 1))
                .collect(joining());
    }

    public static byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        RANDOM.nextBytes(bytes);
        return bytes;
    }
}
