package dev.latchkey.provider.passwords;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import dev.latchkey.config.HashCost;
import org.jboss.logging.Logger;

/**
 * Argon2id from libsodium, whose vector code is faster than the reference library's. It knows one lane and one salt
 * length, which is what our own hashes have, and passes on every other hash.
 */
final class SodiumArgon2 implements Argon2 {
    private static final int SALT_BYTES = 16;
    private static final int MIN_HASH_BYTES = 16;
    private static final int ALG_ARGON2ID13 = 2;

    /** It maps fresh memory for each hash, which eats up its gain with fewer passes than this. */
    private static final int MIN_PASSES = 3;

    private final Function pwhash;
    private final Argon2 others;

    private SodiumArgon2(Argon2 others) {
        NativeLibrary sodium = NativeLibrary.getInstance("/linux64/libsodium.so", SodiumArgon2.class.getClassLoader());
        // This is what picks the code for the processor.
        if (sodium.getFunction("sodium_init").invokeInt(new Object[0]) < 0) {
            throw new IllegalStateException("libsodium does not start");
        }
        this.pwhash = sodium.getFunction("crypto_pwhash");
        this.others = others;
    }

    /** It has vector code for x86 alone. */
    static Argon2 aheadOf(Argon2 others) {
        if (!Platform.isLinux() || !Platform.isIntel() || !Platform.is64Bit()) {
            return others;
        }
        try {
            return new SodiumArgon2(others);
        } catch (IllegalStateException | LinkageError e) {
            Logger.getLogger(SodiumArgon2.class).debug("libsodium cannot load here", e);
            return others;
        }
    }

    @Override
    public byte[] derive(Kind kind, byte[] password, byte[] salt, HashCost cost, int length) {
        if (!kind.equals(Kind.OWN)
                || cost.lanes() != 1
                || cost.passes() < MIN_PASSES
                || salt.length != SALT_BYTES
                || length < MIN_HASH_BYTES) {
            return others.derive(kind, password, salt, cost, length);
        }
        byte[] hash = new byte[length];
        Object[] arguments = {
            hash,
            (long) length,
            password,
            (long) password.length,
            salt,
            (long) cost.passes(),
            cost.memoryKib() * 1024L,
            ALG_ARGON2ID13
        };
        if (pwhash.invokeInt(arguments) != 0) {
            throw new IllegalStateException("libsodium has no memory for a hash at " + cost);
        }
        return hash;
    }
}
