package dev.latchkey.provider.tokens;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.oauth.KeySet;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.token.KeyId;
import java.security.interfaces.RSAPublicKey;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jose4j.jwa.AlgorithmConstraints;
import org.jose4j.jwa.AlgorithmFactoryFactory;
import org.jose4j.jwk.PublicJsonWebKey;
import org.jose4j.jws.EdDsaAlgorithm;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.lang.JoseException;

/** Checks the signatures of what clients sign: assertions and DPoP proofs. What the claims say is the caller's to check. */
public final class ClientJwts {
    /** Ed25519 is the name that RFC 9864 gives to EdDSA on that curve. */
    public static final List<String> ALGORITHMS = List.of("ES256", "EdDSA", "Ed25519", "RS256", "PS256");

    private static final AlgorithmConstraints PERMITTED =
            new AlgorithmConstraints(AlgorithmConstraints.ConstraintType.PERMIT, ALGORITHMS.toArray(String[]::new));
    private static final int MAX_LENGTH = 8192;
    private static final int MIN_RSA_BITS = 2048;
    private static final int MAX_RSA_BITS = 4096;

    static {
        EdDsaAlgorithm fullySpecified = new EdDsaAlgorithm();
        fullySpecified.setAlgorithmIdentifier("Ed25519");
        AlgorithmFactoryFactory.getInstance().getJwsAlgorithmFactory().registerAlgorithm(fullySpecified);
    }

    public record Signed(KeyId thumbprint, JsonNode claims) {}

    private ClientJwts() {}

    public static boolean hasUsableKey(KeySet keys) {
        return !usable(keys).isEmpty();
    }

    /** A kid counts only where both the token and the key have one. */
    public static Optional<Signed> verify(Token jwt, KeySet keys) {
        Optional<String> kid = UnverifiedJwt.header(jwt, "kid");
        return usable(keys).stream()
                .filter(key -> key.getKeyId() == null
                        || kid.map(key.getKeyId()::equals).orElse(true))
                .flatMap(key -> verify(jwt, key).stream())
                .findFirst();
    }

    /** For a JWT that carries its own public key (RFC 9449 section 4.2). */
    public static Optional<Signed> verifySelfSigned(Token jwt) {
        return UnverifiedJwt.headers(jwt)
                .map(headers -> headers.path("jwk"))
                .filter(key -> !key.has("d"))
                .flatMap(ClientJwts::publicKey)
                .flatMap(key -> verify(jwt, key));
    }

    private static Optional<Signed> verify(Token jwt, PublicJsonWebKey key) {
        try {
            JsonWebSignature jws = new JsonWebSignature();
            jws.setAlgorithmConstraints(PERMITTED);
            jws.setCompactSerialization(jwt.value());
            jws.setKey(key.getPublicKey());
            return jwt.value().length() <= MAX_LENGTH && jws.verifySignature()
                    ? Optional.of(new Signed(
                            new KeyId(key.calculateBase64urlEncodedThumbprint("SHA-256")),
                            Json.MAPPER.readTree(jws.getUnverifiedPayload())))
                    : Optional.empty();
        } catch (JoseException | JsonProcessingException | RuntimeException malformed) {
            return Optional.empty();
        }
    }

    private static List<PublicJsonWebKey> usable(KeySet keys) {
        return Json.read(keys.json(), JsonNode.class)
                .path("keys")
                .valueStream()
                .filter(key -> key.path("use").asText("sig").equals("sig"))
                .flatMap(key -> publicKey(key).stream())
                .toList();
    }

    private static Optional<PublicJsonWebKey> publicKey(JsonNode jwk) {
        try {
            return Optional.of(PublicJsonWebKey.Factory.newPublicJwk(jwk.toString()))
                    .filter(key -> key.getPublicKey() instanceof RSAPublicKey rsa
                            ? isSound(rsa)
                            : Set.of("P-256", "Ed25519")
                                    .contains(jwk.path("crv").asText()));
        } catch (JoseException | RuntimeException malformed) {
            return Optional.empty();
        }
    }

    /** A huge modulus or exponent would let anyone hold up the event loop. */
    private static boolean isSound(RSAPublicKey key) {
        int bits = key.getModulus().bitLength();
        return bits >= MIN_RSA_BITS
                && bits <= MAX_RSA_BITS
                && key.getPublicExponent().bitLength() <= Integer.SIZE;
    }
}
