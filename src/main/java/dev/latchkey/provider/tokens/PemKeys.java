package dev.latchkey.provider.tokens;

import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.SigningAlgorithm;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.RSAPrivateKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.crypto.params.AsymmetricKeyParameter;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.bouncycastle.crypto.params.RSAKeyParameters;
import org.bouncycastle.crypto.params.RSAPrivateCrtKeyParameters;
import org.bouncycastle.crypto.util.PrivateKeyFactory;
import org.bouncycastle.crypto.util.SubjectPublicKeyInfoFactory;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.lang.JoseException;

/** Reads private keys in PEM: PKCS #8 (RFC 7468 section 10), and the older forms that OpenSSL writes for EC and RSA. */
public final class PemKeys {
    private static final int MIN_RSA_BITS = 2048;

    /** A larger key would let one tenant's signatures hold up the event loop. */
    private static final int MAX_RSA_BITS = 4096;

    private static final BigInteger P256_ORDER =
            new BigInteger("ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551", 16);
    private static final Pattern BLOCK = Pattern.compile("-----BEGIN (EC |RSA |)PRIVATE KEY-----([^-]*)-----END");

    private PemKeys() {}

    /** The line breaks may be missing, or written as \n, as they are once a key has passed through a variable. */
    public static Optional<PrivateKey> read(Secret pem) {
        String text = pem.value().replace("\\n", "").replace("\\r", "");
        Matcher block = BLOCK.matcher(text);
        boolean labelled = block.find();
        String base64 = (labelled ? block.group(2) : text).replaceAll("[\\s\\uFEFF]", "");
        return Arrays.stream(SigningAlgorithm.values())
                .flatMap(algorithm -> decode(labelled ? block.group(1) : "", base64, algorithm).stream())
                .findFirst();
    }

    /** A key that can sign tokens, with its public half. */
    public static Optional<KeyPair> readPair(Secret pem) {
        return read(pem).flatMap(key -> algorithmOf(key).flatMap(algorithm -> pair(key, algorithm)));
    }

    /** Empty for a key that is too short, too long or on another curve. */
    public static Optional<SigningAlgorithm> algorithmOf(PrivateKey key) {
        if (key instanceof ECPrivateKey ec) {
            return Optional.of(SigningAlgorithm.ES256)
                    .filter(es256 -> ec.getParams().getOrder().equals(P256_ORDER));
        }
        if (key instanceof RSAPrivateKey rsa) {
            int bits = rsa.getModulus().bitLength();
            return Optional.of(SigningAlgorithm.RS256).filter(rs256 -> bits >= MIN_RSA_BITS && bits <= MAX_RSA_BITS);
        }
        return Optional.of(SigningAlgorithm.EDDSA);
    }

    private static Optional<PrivateKey> decode(String label, String base64, SigningAlgorithm algorithm) {
        try {
            return Optional.of(KeyFactory.getInstance(KeyMaker.jcaName(algorithm))
                    .generatePrivate(new PKCS8EncodedKeySpec(
                            asPkcs8(label, Base64.getDecoder().decode(base64)))));
        } catch (GeneralSecurityException | IOException | RuntimeException anotherKind) {
            return Optional.empty();
        }
    }

    private static byte[] asPkcs8(String label, byte[] der) throws IOException {
        if (label.isEmpty()) {
            return der;
        }
        AlgorithmIdentifier kind = label.equals("RSA ")
                ? new AlgorithmIdentifier(PKCSObjectIdentifiers.rsaEncryption, DERNull.INSTANCE)
                : new AlgorithmIdentifier(
                        X9ObjectIdentifiers.id_ecPublicKey,
                        org.bouncycastle.asn1.sec.ECPrivateKey.getInstance(der).getParametersObject());
        return new PrivateKeyInfo(kind, ASN1Primitive.fromByteArray(der)).getEncoded();
    }

    /** Signs once, so that a damaged key is refused now and not when it is promoted. */
    private static Optional<KeyPair> pair(PrivateKey key, SigningAlgorithm algorithm) {
        try {
            byte[] encoded = SubjectPublicKeyInfoFactory.createSubjectPublicKeyInfo(
                            publicHalf(PrivateKeyFactory.createKey(key.getEncoded())))
                    .getEncoded();
            PublicKey publicKey =
                    KeyFactory.getInstance(KeyMaker.jcaName(algorithm)).generatePublic(new X509EncodedKeySpec(encoded));
            JsonWebSignature probe = new JsonWebSignature();
            probe.setAlgorithmHeaderValue(algorithm.wireName());
            probe.setPayload("probe");
            probe.setKey(key);
            probe.sign();
            probe.setKey(publicKey);
            return probe.verifySignature() ? Optional.of(new KeyPair(publicKey, key)) : Optional.empty();
        } catch (GeneralSecurityException | IOException | JoseException | RuntimeException damaged) {
            return Optional.empty();
        }
    }

    private static AsymmetricKeyParameter publicHalf(AsymmetricKeyParameter key) {
        if (key instanceof ECPrivateKeyParameters ec) {
            return new ECPublicKeyParameters(ec.getParameters().getG().multiply(ec.getD()), ec.getParameters());
        }
        return key instanceof RSAPrivateCrtKeyParameters rsa
                ? new RSAKeyParameters(false, rsa.getModulus(), rsa.getPublicExponent())
                : ((Ed25519PrivateKeyParameters) key).generatePublicKey();
    }
}
