package dev.latchkey.provider.passwords;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.model.text.InvalidValue;
import org.bouncycastle.crypto.generators.SCrypt;

/** RFC 7914, with N as its logarithm. */
public record ScryptHash(int logN, int r, int p, ForeignHash.Bytes salt, ForeignHash.Bytes hash)
        implements ForeignHash {
    public ScryptHash {
        hash.requireHashLength();
        requireAffordable(logN, r, p);
    }

    public static int logOf(int n) {
        if (Integer.bitCount(n) != 1) {
            throw new InvalidValue("must have a power of two as scrypt's N");
        }
        return Integer.numberOfTrailingZeros(n);
    }

    /** By the MiB that it fills. */
    static double costOf(int logN, int r, int p) {
        return 7.0 * ((128L * r * p) << logN) / (1 << 20);
    }

    static void requireAffordable(int logN, int r, int p) {
        if (logN < 1 || r < 1 || p < 1 || (r == 1 && logN > 15)) {
            throw new InvalidValue("has parameters that scrypt does not allow");
        }
        ForeignHash.require(
                logN <= 20
                        && r <= 64
                        && p <= 16
                        && ((128L * r) << logN) <= (64 << 20)
                        && ((128L * r * p) << logN) <= (256 << 20),
                "64 MiB for scrypt, and 256 MiB over all of p");
    }

    @Override
    public boolean matches(String password) {
        return hash.matches(SCrypt.generate(password.getBytes(UTF_8), salt.content(), 1 << logN, r, p, hash.length()));
    }

    @Override
    public double cost() {
        return costOf(logN, r, p);
    }

    @Override
    public String encoded() {
        return "$scrypt$ln=" + logN + ",r=" + r + ",p=" + p + "$" + salt.base64() + "$" + hash.base64();
    }
}
