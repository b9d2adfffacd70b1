package dev.latchkey.provider.passwords;

import de.mkammerer.argon2.Argon2Advanced;
import de.mkammerer.argon2.Argon2Factory;
import dev.latchkey.config.HashCost;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;
import org.jboss.logging.Logger;

/** The Argon2id function (RFC 9106), from the reference library in C where that loads and from BouncyCastle elsewhere. */
interface Argon2id {
    byte[] derive(byte[] password, byte[] salt, HashCost cost, int length);

    static Argon2id fastest() {
        try {
            Argon2id inC = inC();
            inC.derive(new byte[1], new byte[16], new HashCost(8, 1, 1), 32);
            return inC;
        } catch (RuntimeException | LinkageError e) {
            Logger.getLogger(Argon2id.class)
                    .warnf(
                            "Native Argon2 cannot load here (%s), so passwords are hashed in the slower plain Java",
                            e.getClass().getSimpleName());
            return inJava();
        }
    }

    static Argon2id inC() {
        Argon2Advanced library = Argon2Factory.createAdvanced(Argon2Factory.Argon2Types.ARGON2id);
        return (password, salt, cost, length) ->
                library.pbkdf(cost.passes(), cost.memoryKib(), cost.lanes(), password, salt, length);
    }

    static Argon2id inJava() {
        return (password, salt, cost, length) -> {
            Argon2BytesGenerator generator = new Argon2BytesGenerator();
            generator.init(new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
                    .withVersion(Argon2Parameters.ARGON2_VERSION_13)
                    .withMemoryAsKB(cost.memoryKib())
                    .withIterations(cost.passes())
                    .withParallelism(cost.lanes())
                    .withSalt(salt)
                    .build());
            byte[] hash = new byte[length];
            generator.generateBytes(password, hash);
            return hash;
        };
    }
}
