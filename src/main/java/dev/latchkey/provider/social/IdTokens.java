package dev.latchkey.provider.social;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.secret.Digest;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jose4j.jwa.AlgorithmConstraints;
import org.jose4j.jwk.JsonWebKey;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.jwk.VerificationJwkSelector;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.lang.JoseException;
import org.jspecify.annotations.Nullable;

/** Verifies the ID tokens of providers (OpenID Connect Core section 3.1.3.7). */
@Singleton
class IdTokens {
    private static final Duration LEEWAY = Duration.ofSeconds(60);
    private static final AlgorithmConstraints ASYMMETRIC = new AlgorithmConstraints(
            AlgorithmConstraints.ConstraintType.PERMIT,
            "RS256",
            "RS384",
            "RS512",
            "PS256",
            "PS384",
            "PS512",
            "ES256",
            "ES384",
            "ES512",
            "EdDSA");

    private final Clock clock;
    private final Cache<String, String> keySets = Caffeine.newBuilder()
            .maximumWeight(4_000_000)
            .<String, String>weigher((url, json) -> json.length())
            .expireAfterWrite(Duration.ofMinutes(10))
            .build();

    IdTokens(Clock clock) {
        this.clock = clock;
    }

    record KeySource(String url, Supplier<JsonNode> fetch) {}

    /** The claims, and the issuer that the signing key is limited to, if it names one as Microsoft's do. */
    record Verified(JsonNode claims, @Nullable String keyIssuer) {}

    Verified verify(
            @Nullable String idToken, KeySource keys, SocialProvider.Visit visit, Predicate<JsonNode> issuerIsRight) {
        if (idToken == null) {
            throw ProviderFailure.refused("the reply has no ID token");
        }
        // The token came from the provider itself, so a key that is not in the cache means that it has rotated its
        // keys.
        Verified verified = Optional.ofNullable(keySets.getIfPresent(keys.url()))
                .flatMap(cached -> checkSignature(idToken, cached))
                .or(() -> checkSignature(idToken, fetch(keys)))
                .orElseThrow(() -> ProviderFailure.refused("the ID token's signature is wrong"));
        JsonNode claims = verified.claims();
        long now = clock.instant().getEpochSecond();
        require(issuerIsRight.test(claims), "iss");
        require(isFor(claims, visit.connection().clientId()), "aud");
        require(claims.path("exp").isNumber() && claims.path("exp").asDouble() > now - LEEWAY.toSeconds(), "exp");
        require(
                claims.path("iat").isNumber()
                        && Math.max(
                                        claims.path("iat").asDouble(),
                                        claims.path("nbf").asDouble())
                                <= now + LEEWAY.toSeconds(),
                "iat or nbf");
        require(
                Digest.of(claims.path("nonce").asText())
                        .matches(visit.trip().nonce().digest()),
                "nonce");
        return verified;
    }

    private static boolean isFor(JsonNode claims, String clientId) {
        JsonNode audience = claims.path("aud");
        List<String> audiences = (audience.isArray() ? audience.valueStream() : Stream.of(audience))
                .map(JsonNode::asText)
                .toList();
        return audiences.contains(clientId)
                && (claims.has("azp") ? claims.path("azp").asText().equals(clientId) : audiences.size() == 1);
    }

    private String fetch(KeySource keys) {
        String json = keys.fetch().get().toString();
        keySets.put(keys.url(), json);
        return json;
    }

    private static Optional<Verified> checkSignature(String idToken, String keySet) {
        try {
            JsonWebSignature jws = new JsonWebSignature();
            jws.setAlgorithmConstraints(ASYMMETRIC);
            jws.setCompactSerialization(idToken);
            for (JsonWebKey key :
                    new VerificationJwkSelector().selectList(jws, new JsonWebKeySet(keySet).getJsonWebKeys())) {
                jws.setKey(key.getKey());
                if (jws.verifySignature()) {
                    return Optional.of(new Verified(
                            Protocol.parse(jws.getUnverifiedPayload()),
                            key.getOtherParameterValue("issuer", String.class)));
                }
            }
            return Optional.empty();
        } catch (JoseException | ClassCastException | IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    private static void require(boolean condition, String claim) {
        if (!condition) {
            throw ProviderFailure.refused("the ID token's " + claim + " is wrong");
        }
    }
}
