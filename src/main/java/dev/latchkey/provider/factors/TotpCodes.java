package dev.latchkey.provider.factors;

import com.eatthepath.otp.TimeBasedOneTimePasswordGenerator;
import dev.latchkey.model.factor.TotpSecret;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.text.RandomText;
import java.security.InvalidKeyException;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import javax.crypto.spec.SecretKeySpec;
import org.apache.commons.codec.binary.Base32;

/** Time-based one-time passwords (RFC 6238). */
public final class TotpCodes {
    /** RFC 4226 section 4 recommends 160 bits. */
    private static final int SECRET_BYTES = 20;

    private TotpCodes() {}

    /** With the parameters that every authenticator app supports. */
    public static TotpSecret newSecret() {
        return new TotpSecret(new Base32().encodeToString(RandomText.bytes(SECRET_BYTES)), TotpSecret.Hash.SHA1, 6, 30);
    }

    /** The time step whose code this is. One step to either side allows for a slow hand and a wrong clock (section 5.2). */
    public static OptionalLong stepOf(TotpSecret secret, OneTimeCode code, Instant now) {
        long current = now.getEpochSecond() / secret.periodSeconds();
        return LongStream.of(current + 1, current, current - 1)
                .filter(step -> code.matches(codeAt(secret, Instant.ofEpochSecond(step * secret.periodSeconds()))))
                .findFirst();
    }

    static OneTimeCode codeAt(TotpSecret secret, Instant time) {
        String hmac = "Hmac" + secret.algorithm().name();
        try {
            return new OneTimeCode(new TimeBasedOneTimePasswordGenerator(
                            Duration.ofSeconds(secret.periodSeconds()), secret.digits(), hmac)
                    .generateOneTimePasswordString(
                            new SecretKeySpec(new Base32().decode(secret.base32()), hmac), time, Locale.ROOT));
        } catch (InvalidKeyException e) {
            throw new IllegalStateException("a stored TOTP secret is unusable", e);
        }
    }
}
