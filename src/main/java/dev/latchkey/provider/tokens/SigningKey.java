package dev.latchkey.provider.tokens;

import dev.latchkey.model.token.StoredKey;
import dev.latchkey.provider.encryption.DataKey;
import dev.latchkey.provider.encryption.SealedAs;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import org.jose4j.jwk.PublicJsonWebKey;
import org.jose4j.lang.JoseException;
import org.jspecify.annotations.Nullable;

/** A stored key whose halves are decoded when first used, since most requests need one key of an App's many. */
final class SigningKey {
    private final StoredKey stored;
    private final DataKey dataKey;
    private volatile @Nullable PrivateKey privateKey;
    private volatile @Nullable PublicKey publicKey;

    SigningKey(StoredKey stored, DataKey dataKey) {
        this.stored = stored;
        this.dataKey = dataKey;
    }

    StoredKey stored() {
        return stored;
    }

    PrivateKey privateKey() {
        PrivateKey key = privateKey;
        if (key == null) {
            String pkcs8 = dataKey.open(
                    stored.privateKey(), SealedAs.PRIVATE_KEY, KeyMaker.rowId(stored.tokenType(), stored.kid()));
            try {
                key = KeyFactory.getInstance(KeyMaker.jcaName(stored.algorithm()))
                        .generatePrivate(
                                new PKCS8EncodedKeySpec(Base64.getDecoder().decode(pkcs8)));
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException(
                        "the private key " + stored.kid().value() + " is damaged", e);
            }
            privateKey = key;
        }
        return key;
    }

    PublicKey publicKey() {
        PublicKey key = publicKey;
        if (key == null) {
            try {
                key = PublicJsonWebKey.Factory.newPublicJwk(stored.publicJwk()).getPublicKey();
            } catch (JoseException e) {
                throw new IllegalStateException("the public key " + stored.kid().value() + " is damaged", e);
            }
            publicKey = key;
        }
        return key;
    }
}
