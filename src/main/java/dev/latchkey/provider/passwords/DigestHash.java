package dev.latchkey.provider.passwords;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.model.text.InvalidValue;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.codec.digest.HmacUtils;

/** One round of MD5 or SHA over the password between two salts, or an HMAC of that if there is a key. */
public record DigestHash(
        String digest, ForeignHash.Bytes key, ForeignHash.Bytes before, ForeignHash.Bytes after, ForeignHash.Bytes hash)
        implements ForeignHash {
    private static final Map<String, Integer> BYTES =
            Map.of("md5", 16, "sha1", 20, "sha224", 28, "sha256", 32, "sha384", 48, "sha512", 64);

    public DigestHash {
        if (lengthOf(digest) != hash.length()) {
            throw new InvalidValue("is not as long as a hash by " + digest);
        }
    }

    public static DigestHash salted(String digest, Bytes before, Bytes after, Bytes hash) {
        return new DigestHash(digest, Bytes.NONE, before, after, hash);
    }

    static int lengthOf(String digest) {
        return Optional.ofNullable(BYTES.get(digest)).orElseThrow(HashFormats::unknown);
    }

    static String ofLength(int bytes) {
        return BYTES.entrySet().stream()
                .filter(kind -> kind.getValue() == bytes)
                .findFirst()
                .orElseThrow(HashFormats::unknown)
                .getKey();
    }

    @Override
    public boolean matches(String password) {
        byte[] input =
                org.bouncycastle.util.Arrays.concatenate(before.content(), password.getBytes(UTF_8), after.content());
        String name = digest.toUpperCase(Locale.ROOT);
        return hash.matches(
                key.equals(Bytes.NONE)
                        ? DigestUtils.getDigest(name.replace("SHA", "SHA-")).digest(input)
                        : new HmacUtils("Hmac" + name, key.content()).hmac(input));
    }

    @Override
    public double cost() {
        return 0;
    }

    @Override
    public String encoded() {
        return String.join("$", "$digest", digest, key.base64(), before.base64(), after.base64(), hash.base64());
    }
}
