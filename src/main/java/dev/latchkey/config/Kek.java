package dev.latchkey.config;

import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.RandomText;
import dev.latchkey.model.token.KekPurpose;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

/** A key-encryption key: 32 bytes in base64. */
public record Kek(String base64) {
    private static final int BYTES = 32;

    public Kek {
        byte[] bytes;
        try {
            bytes = Base64.getDecoder().decode(base64.strip().replace('-', '+').replace('_', '/'));
        } catch (IllegalArgumentException e) {
            throw notAKek();
        }
        if (bytes.length != BYTES) {
            throw notAKek();
        }
        base64 = Base64.getEncoder().encodeToString(bytes);
    }

    public static Kek generate() {
        return new Kek(Base64.getEncoder().encodeToString(RandomText.bytes(BYTES)));
    }

    public static String settingName(KekPurpose purpose) {
        return "KEK_" + purpose.name();
    }

    static List<Kek> list(String commaSeparated) {
        return Arrays.stream(commaSeparated.split(","))
                .filter(text -> !text.isBlank())
                .map(Kek::new)
                .toList();
    }

    public byte[] bytes() {
        return Base64.getDecoder().decode(base64);
    }

    /** A fingerprint that the database may hold, to tell which KEK wraps a data key. */
    public String id() {
        return Digest.of("latchkey kek id " + base64).value().substring(0, 16);
    }

    @Override
    public String toString() {
        return "Kek[" + id() + "]";
    }

    private static InvalidValue notAKek() {
        return new InvalidValue("must be 32 bytes in base64, such as `./latchkey kek generate` prints");
    }
}
