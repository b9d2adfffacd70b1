package dev.latchkey.provider.passwords;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.text.InvalidValue;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** RFC 8018 section 5.2. The digest is sha1, sha256 or sha512. */
public record Pbkdf2Hash(String digest, int iterations, ForeignHash.Bytes salt, ForeignHash.Bytes hash)
        implements ForeignHash {
    private static final Map<String, Integer> BLOCK_BYTES = Map.of("sha1", 20, "sha256", 32, "sha512", 64);

    public Pbkdf2Hash {
        hash.requireHashLength();
        Integer block = BLOCK_BYTES.get(digest);
        if (block == null || iterations < 1 || salt.length() == 0) {
            throw new InvalidValue("must have a salt, iterations, and SHA-1, SHA-256 or SHA-512 for PBKDF2");
        }
        ForeignHash.require(
                iterations <= 2_000_000 && (long) iterations * ((hash.length() + block - 1) / block) <= 6_000_000,
                "2 million iterations for PBKDF2, and 6 million over all blocks");
    }

    /** Each block takes all the iterations anew, and the first has 160 bits or more. So as an attacker would, it checks only that. */
    @Override
    public boolean matches(String password) {
        int length = Math.min(hash.length(), requireNonNull(BLOCK_BYTES.get(digest)));
        try {
            return Bytes.of(Arrays.copyOf(hash.content(), length))
                    .matches(SecretKeyFactory.getInstance("PBKDF2WithHmac" + digest.toUpperCase(Locale.ROOT))
                            .generateSecret(new PBEKeySpec(
                                    password.toCharArray(), salt.content(), iterations, length * Byte.SIZE))
                            .getEncoded());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JVM has PBKDF2", e);
        }
    }

    @Override
    public double cost() {
        return iterations / (digest.equals("sha512") ? 800.0 : 1250.0);
    }

    @Override
    public String encoded() {
        return "$pbkdf2-" + digest + "$i=" + iterations + "$" + salt.base64() + "$" + hash.base64();
    }
}
