package dev.latchkey.provider.passwords;

import de.mkammerer.argon2.Argon2Factory;
import de.mkammerer.argon2.Argon2Version;
import dev.latchkey.config.HashCost;
import java.util.List;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;
import org.jboss.logging.Logger;

/** The Argon2 functions (RFC 9106), from libraries in C where they load and from BouncyCastle elsewhere. */
interface Argon2 {
    Argon2 FASTEST = fastest();

    record Kind(String variant, int version) {
        static final Kind OWN = new Kind("id", 19);
    }

    byte[] derive(Kind kind, byte[] password, byte[] salt, HashCost cost, int length);

    private static Argon2 fastest() {
        try {
            Argon2 inC = inC();
            inC.derive(Kind.OWN, new byte[1], new byte[16], new HashCost(8, 1, 1), 32);
            return SodiumArgon2.aheadOf(inC);
        } catch (RuntimeException | LinkageError e) {
            Logger.getLogger(Argon2.class)
                    .warnf(
                            "Native Argon2 cannot load here (%s), so passwords are hashed in the slower plain Java",
                            e.getClass().getSimpleName());
            return inJava();
        }
    }

    static Argon2 inC() {
        return (kind, password, salt, cost, length) -> Argon2Factory.createAdvanced(
                        Argon2Factory.Argon2Types.valueOf("ARGON2" + kind.variant()))
                .hashAdvanced(
                        cost.passes(),
                        cost.memoryKib(),
                        cost.lanes(),
                        password,
                        salt,
                        length,
                        kind.version() == 16 ? Argon2Version.V10 : Argon2Version.V13)
                .getRaw();
    }

    static Argon2 inJava() {
        return (kind, password, salt, cost, length) -> {
            Argon2BytesGenerator generator = new Argon2BytesGenerator();
            generator.init(new Argon2Parameters.Builder(List.of("d", "i", "id").indexOf(kind.variant()))
                    .withVersion(kind.version())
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
