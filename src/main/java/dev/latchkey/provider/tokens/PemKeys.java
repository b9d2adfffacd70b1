package dev.latchkey.provider.tokens;

import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.token.SigningAlgorithm;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.RSAPrivateKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;

/** Reads private keys in PKCS #8 PEM (RFC 7468 section 10). */
public final class PemKeys {
    private static final int MIN_RSA_BITS = 2048;
    private static final BigInteger P256_ORDER =
            new BigInteger("ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551", 16);

    private PemKeys() {}

    /** The line breaks may be missing, or written as \n, as they are once a key has passed through a variable. */
    public static Optional<PrivateKey> read(Secret pem) {
        String base64 =
                pem.value().replace("\\n", "").replace("\\r", "").replaceAll("-----[A-Z ]+-----|[\\s\\uFEFF]", "");
        return Arrays.stream(SigningAlgorithm.values())
                .flatMap(algorithm -> decode(base64, algorithm).stream())
                .findFirst();
    }

    /** Empty for a key that is too short or on another curve. */
    public static Optional<SigningAlgorithm> algorithmOf(PrivateKey key) {
        if (key instanceof ECPrivateKey ec) {
            return Optional.of(SigningAlgorithm.ES256)
                    .filter(es256 -> ec.getParams().getOrder().equals(P256_ORDER));
        }
        if (key instanceof RSAPrivateKey rsa) {
            return Optional.of(SigningAlgorithm.RS256)
                    .filter(rs256 -> rsa.getModulus().bitLength() >= MIN_RSA_BITS);
        }
        return Optional.of(SigningAlgorithm.EDDSA);
    }

    private static Optional<PrivateKey> decode(String base64, SigningAlgorithm algorithm) {
        try {
            return Optional.of(KeyFactory.getInstance(KeyMaker.jcaName(algorithm))
                    .generatePrivate(new PKCS8EncodedKeySpec(Base64.getDecoder().decode(base64))));
        } catch (GeneralSecurityException | RuntimeException anotherKind) {
            return Optional.empty();
        }
    }
}
