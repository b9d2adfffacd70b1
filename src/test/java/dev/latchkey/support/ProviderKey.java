package dev.latchkey.support;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The RSA key with which a stand-in for a provider signs. All have one kid, so that only the signature tells them apart. */
public record ProviderKey(RSAKey key) {
    public static final ProviderKey OWN = generate();
    public static final ProviderKey FOREIGN = generate();

    private static ProviderKey generate() {
        return new ProviderKey(RelyingParty.unchecked(
                () -> new RSAKeyGenerator(2048).keyID("one").generate()));
    }

    /** Claims that are null are left out. */
    public String sign(Map<String, Object> claims) {
        return RelyingParty.unchecked(() -> sign(claims, JWSAlgorithm.RS256, new RSASSASigner(key)));
    }

    public static String sign(Map<String, Object> claims, JWSAlgorithm algorithm, JWSSigner signer) {
        Map<String, Object> present = new HashMap<>(claims);
        present.values().removeIf(Objects::isNull);
        JWSObject token =
                new JWSObject(new JWSHeader.Builder(algorithm).keyID("one").build(), new Payload(present));
        return RelyingParty.unchecked(() -> {
            token.sign(signer);
            return token.serialize();
        });
    }

    public StandIn.Reply jwks(Map<String, String> moreMembers) {
        Map<String, Object> jwk = new HashMap<>(key.toPublicJWK().toJSONObject());
        jwk.putAll(moreMembers);
        return StandIn.Reply.json(200, Map.of("keys", List.of(jwk)));
    }
}
