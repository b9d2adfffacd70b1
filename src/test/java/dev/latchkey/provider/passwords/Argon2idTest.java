package dev.latchkey.provider.passwords;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.config.HashCost;
import java.util.HexFormat;
import java.util.List;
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
}
