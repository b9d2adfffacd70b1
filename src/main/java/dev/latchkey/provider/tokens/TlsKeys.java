package dev.latchkey.provider.tokens;

import dev.latchkey.config.Certificates;
import dev.latchkey.config.StartFailure;
import dev.latchkey.config.TlsSettings;
import dev.latchkey.model.secret.Secret;
import java.io.IOException;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.PublicKey;
import java.security.Signature;

public final class TlsKeys {
    private TlsKeys() {}

    /** A key that is not the certificate's would let the server start and then fail every handshake. */
    public static void requireMatch(TlsSettings tls) {
        PublicKey certified = Certificates.read(tls.certificate()).first().getPublicKey();
        String algorithm = switch (certified.getAlgorithm()) {
            case "RSA" -> "SHA256withRSA";
            case "EC" -> "SHA256withECDSA";
            default -> certified.getAlgorithm();
        };
        try {
            Signature probe = Signature.getInstance(algorithm);
            probe.initSign(PemKeys.read(new Secret(Files.readString(tls.key()))).orElseThrow(InvalidKeyException::new));
            byte[] signature = probe.sign();
            probe.initVerify(certified);
            if (!probe.verify(signature)) {
                throw new InvalidKeyException();
            }
        } catch (IOException | GeneralSecurityException e) {
            throw new StartFailure(
                    "LATCHKEY_TLS_KEY must name a readable PEM file with the unencrypted key of LATCHKEY_TLS_CERT, which "
                            + tls.key() + " is not.");
        }
    }
}
