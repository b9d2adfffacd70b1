package dev.latchkey.provider.factors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.model.factor.TotpSecret;
import java.time.Instant;
import java.util.List;
import org.apache.commons.codec.binary.Base32;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TotpCodesTest {
    /** RFC 6238, appendix B */
    @ParameterizedTest
    @CsvSource({
        "59,94287082,46119246,90693936",
        "1111111109,07081804,68084774,25091201",
        "1111111111,14050471,67062674,99943326",
        "1234567890,89005924,91819424,93441116",
        "2000000000,69279037,90698825,38618901",
        "20000000000,65353130,77737706,47863826"
    })
    void codesMatchTheRfc(long time, String sha1, String sha256, String sha512) {
        assertThat(List.of(
                        code(TotpSecret.Hash.SHA1, 20, time),
                        code(TotpSecret.Hash.SHA256, 32, time),
                        code(TotpSecret.Hash.SHA512, 64, time)))
                .containsExactly(sha1, sha256, sha512);
    }

    private static String code(TotpSecret.Hash hash, int keyBytes, long time) {
        String key = new Base32()
                .encodeToString("1234567890".repeat(7).substring(0, keyBytes).getBytes(UTF_8));
        return TotpCodes.codeAt(new TotpSecret(key, hash, 8, 30), Instant.ofEpochSecond(time))
                .value();
    }
}
