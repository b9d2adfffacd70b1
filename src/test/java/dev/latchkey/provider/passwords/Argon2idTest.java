package dev.latchkey.provider.passwords;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.config.HashCost;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class Argon2idTest {
    @Test
    void bothImplementationsGiveTheReferenceVector() {
        for (Argon2 argon2 : List.of(Argon2.inC(), Argon2.inJava())) {
            byte[] hash = argon2.derive(
                    Argon2.Kind.OWN,
                    "password".getBytes(UTF_8),
                    "somesalt".getBytes(UTF_8),
                    new HashCost(256, 2, 1),
                    32);
            assertThat(HexFormat.of().formatHex(hash))
                    .isEqualTo("9dfeb910e80bad0311fee20f9c0e2b12c17987b4cac90c2ef54d5b3021c68bfe");
        }
    }

    @Test
    void libsodiumAgreesWithPlainJavaOnWhatItTakesAndOnWhatItPassesOn() {
        Argon2 sodium = SodiumArgon2.aheadOf(Argon2.inC());
        Random random = new Random(9);
        for (int round = 0; round < 60; round++) {
            byte[] password = new byte[round];
            byte[] salt = new byte[round % 5 == 4 ? 12 : 16];
            random.nextBytes(password);
            random.nextBytes(salt);
            HashCost cost = new HashCost(16 + random.nextInt(300), 2 + random.nextInt(4), round % 7 == 6 ? 2 : 1);
            int length = 8 + random.nextInt(64);
            assertThat(sodium.derive(Argon2.Kind.OWN, password, salt, cost, length))
                    .isEqualTo(Argon2.inJava().derive(Argon2.Kind.OWN, password, salt, cost, length));
        }
    }
}
