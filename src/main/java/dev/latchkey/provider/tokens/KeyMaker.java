package dev.latchkey.provider.tokens;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.secret.SigningAlgorithm;
import dev.latchkey.model.token.KeyId;
import dev.latchkey.model.token.KeyState;
import dev.latchkey.model.token.KeyTimes;
import dev.latchkey.model.token.StoredKey;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.encryption.DataKey;
import dev.latchkey.provider.encryption.SealedAs;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.ECGenParameterSpec;
import java.util.Base64;
import org.jose4j.jwk.JsonWebKey;
import org.jose4j.jwk.PublicJsonWebKey;
import org.jose4j.lang.JoseException;

/** Makes signing keys in their stored form. They start out passive. */
public final class KeyMaker {
    private static final int RSA_BITS = 2048;

    private KeyMaker() {}

    public static KeyPair generate(SigningAlgorithm algorithm) {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance(jcaName(algorithm));
            if (algorithm == SigningAlgorithm.ES256) {
                generator.initialize(new ECGenParameterSpec("secp256r1"));
            } else if (algorithm == SigningAlgorithm.RS256) {
                generator.initialize(RSA_BITS);
            }
            return generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("cannot make a key for " + algorithm, e);
        }
    }

    public static StoredKey store(AppId app, TokenType type, KeyPair pair, DataKey dataKey, KeyTimes times) {
        SigningAlgorithm algorithm = PemKeys.algorithmOf(pair.getPrivate()).orElseThrow();
        try {
            PublicJsonWebKey jwk = PublicJsonWebKey.Factory.newPublicJwk(pair.getPublic());
            KeyId kid = new KeyId(jwk.calculateBase64urlEncodedThumbprint("SHA-256"));
            jwk.setKeyId(kid.value());
            jwk.setUse("sig");
            jwk.setAlgorithm(algorithm.wireName());
            Sealed privateKey = dataKey.seal(
                    Base64.getEncoder().encodeToString(pair.getPrivate().getEncoded()),
                    SealedAs.PRIVATE_KEY,
                    rowId(type, kid));
            return new StoredKey(
                    app,
                    kid,
                    type,
                    algorithm,
                    KeyState.PASSIVE,
                    jwk.toJson(JsonWebKey.OutputControlLevel.PUBLIC_ONLY),
                    privateKey,
                    times);
        } catch (JoseException e) {
            throw new IllegalStateException("cannot write a key for " + algorithm, e);
        }
    }

    static String rowId(TokenType type, KeyId kid) {
        return type.wireName() + " " + kid.value();
    }

    static String jcaName(SigningAlgorithm algorithm) {
        return switch (algorithm) {
            case ES256 -> "EC";
            case EDDSA -> "Ed25519";
            case RS256 -> "RSA";
        };
    }
}
