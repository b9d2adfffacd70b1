package dev.latchkey.provider.passwords;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.model.text.InvalidValue;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.HexFormat;

/** A password hash that another system made. Each kind refuses a cost that could stall the server. */
public interface ForeignHash {
    /** A shorter hash would accept other passwords too, and an empty one all of them. */
    int MIN_BYTES = 16;

    int MAX_BYTES = 128;

    boolean matches(String password);

    /**
     * About how many milliseconds a server's core without SHA instructions takes to check a password of ordinary length. It follows
     * from the parameters alone, so that a file has the same result on every machine.
     */
    double cost();

    /** The stored form, which {@link HashFormats} reads back. It must not change. */
    String encoded();

    static void require(boolean affordable, String limit) {
        if (!affordable) {
            throw new InvalidValue("is past the limit on cost, which is " + limit);
        }
    }

    /** Bytes that a record can hold and compare, as base64 without padding. */
    record Bytes(String base64) {
        public static final Bytes NONE = new Bytes("");

        public static Bytes of(byte[] content) {
            return new Bytes(Base64.getEncoder().withoutPadding().encodeToString(content));
        }

        public static Bytes ofText(String text) {
            return of(text.getBytes(UTF_8));
        }

        public static Bytes ofHex(String hex) {
            try {
                return of(HexFormat.of().parseHex(hex));
            } catch (IllegalArgumentException e) {
                throw new InvalidValue("is damaged: a part is not hexadecimal");
            }
        }

        /** In the standard alphabet, the URL-safe one or passlib's. A space is a plus that has passed through a URL. */
        public static Bytes ofBase64(String text) {
            try {
                return of(Base64.getDecoder()
                        .decode(text.replace('-', '+')
                                .replace('.', '+')
                                .replace(' ', '+')
                                .replace('_', '/')
                                .replace("=", "")));
            } catch (IllegalArgumentException e) {
                throw new InvalidValue("is damaged: a part is not base64");
            }
        }

        public byte[] content() {
            return Base64.getDecoder().decode(base64);
        }

        int length() {
            return base64.length() * 3 / 4;
        }

        void requireHashLength() {
            if (length() < MIN_BYTES || length() > MAX_BYTES) {
                throw new InvalidValue("is damaged: it must have " + MIN_BYTES + " to " + MAX_BYTES + " bytes");
            }
        }

        boolean matches(byte[] other) {
            return MessageDigest.isEqual(content(), other);
        }
    }
}
