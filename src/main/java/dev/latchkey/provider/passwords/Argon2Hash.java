package dev.latchkey.provider.passwords;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.config.HashCost;
import dev.latchkey.model.text.InvalidValue;
import java.util.Set;

/** The variant is id, i or d, and the version 16 or 19. */
public record Argon2Hash(
        String variant,
        int version,
        int memoryKib,
        int passes,
        int lanes,
        ForeignHash.Bytes salt,
        ForeignHash.Bytes hash)
        implements ForeignHash {
    public Argon2Hash {
        hash.requireHashLength();
        if (!Set.of("id", "i", "d").contains(variant)
                || (version != 16 && version != 19)
                || passes < 1
                || lanes < 1
                || memoryKib < 8L * lanes
                || salt.length() < 8) {
            throw new InvalidValue("has parameters that Argon2 does not allow");
        }
        ForeignHash.require(
                memoryKib <= 128 * 1024 && (long) memoryKib * passes <= 1024 * 1024 && passes <= 100 && lanes <= 16,
                "128 MiB, 1 GiB over all passes and 16 lanes for Argon2");
    }

    @Override
    public boolean matches(String password) {
        return hash.matches(Argon2.FASTEST.derive(
                new Argon2.Kind(variant, version),
                password.getBytes(UTF_8),
                salt.content(),
                new HashCost(memoryKib, passes, lanes),
                hash.length()));
    }

    @Override
    public double cost() {
        return memoryKib / 1024.0 * passes;
    }

    @Override
    public String encoded() {
        return "$argon2" + variant + "$v=" + version + "$" + new HashCost(memoryKib, passes, lanes) + "$"
                + salt.base64() + "$" + hash.base64();
    }
}
