package dev.latchkey.provider.social;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.social.ConnectionSettings.NonceUse;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jose4j.jwa.AlgorithmConstraints;
import org.jose4j.jwk.JsonWebKey;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.jwk.VerificationJwkSelector;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.keys.HmacKey;
import org.jose4j.lang.JoseException;
import org.jspecify.annotations.Nullable;

/** Verifies the ID tokens of providers (OpenID Connect Core section 3.1.3.7), and their signed userinfo. */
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
    private static final AlgorithmConstraints SYMMETRIC =
            new AlgorithmConstraints(AlgorithmConstraints.ConstraintType.PERMIT, "HS256", "HS384", "HS512");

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

    /**
     * Whose JWTs are expected.
     *
     * @param clientSecret for a provider that may sign with it (section 10.1)
     */
    record Signer(KeySource keys, @Nullable Secret clientSecret, Predicate<JsonNode> issuerIsRight) {}

    /** For the built-in vendors, which all sign with published keys and return the nonce. */
    Verified verify(
            @Nullable String idToken, KeySource keys, SocialProvider.Visit visit, Predicate<JsonNode> issuerIsRight) {
        return verify(idToken, new Signer(keys, null, issuerIsRight), visit, NonceUse.REQUIRED);
    }

    Verified verify(@Nullable String idToken, Signer signer, SocialProvider.Visit visit, NonceUse nonce) {
        if (idToken == null) {
            throw ProviderFailure.refused("the reply has no ID token");
        }
        Verified verified =
                open(idToken, signer).orElseThrow(() -> ProviderFailure.refused("the ID token's signature is wrong"));
        JsonNode claims = verified.claims();
        require(signer.issuerIsRight().test(claims), "the ID token's iss");
        require(isFor(claims, visit.connection().clientId()), "the ID token's aud");
        require(isUnexpired(claims), "the ID token's exp");
        require(claims.path("iat").isNumber() && hasBegun(claims), "the ID token's iat or nbf");
        if (claims.hasNonNull("nonce")) {
            require(
                    Digest.of(claims.path("nonce").asText())
                            .matches(visit.trip().nonce().digest()),
                    "the ID token's nonce");
        } else if (nonce == NonceUse.REQUIRED) {
            throw ProviderFailure.refused(
                    "the ID token has no nonce. If this provider never returns one, set its nonce to optional");
        }
        return verified;
    }

    /** Section 5.3.2, which asked for iss and aud only as a SHOULD until 2023. So they are checked if present. */
    JsonNode verifyUserInfo(String jwt, Signer signer, String clientId) {
        JsonNode claims = open(jwt, signer)
                .orElseThrow(() -> ProviderFailure.refused(
                        "userinfo is neither JSON nor a JWT that is rightly signed and not encrypted"))
                .claims();
        require(!claims.has("iss") || signer.issuerIsRight().test(claims), "userinfo's iss");
        require(!claims.has("aud") || isFor(claims, clientId), "userinfo's aud");
        require((!claims.has("exp") || isUnexpired(claims)) && hasBegun(claims), "userinfo's exp, iat or nbf");
        return claims;
    }

    /** The JWT came from the provider itself, so a key that is not in the cache means that it has rotated its keys. */
    private Optional<Verified> open(String jwt, Signer signer) {
        return Optional.ofNullable(signer.clientSecret())
                .flatMap(secret -> checkMac(jwt, secret))
                .or(() -> Optional.ofNullable(keySets.getIfPresent(signer.keys().url()))
                        .flatMap(cached -> checkSignature(jwt, cached)))
                .or(() -> checkSignature(jwt, fetch(signer.keys())))
                .filter(verified -> verified.claims().isObject());
    }

    private boolean isUnexpired(JsonNode claims) {
        return claims.path("exp").isNumber()
                && claims.path("exp").asDouble() > clock.instant().minus(LEEWAY).getEpochSecond();
    }

    private boolean hasBegun(JsonNode claims) {
        return Math.max(claims.path("iat").asDouble(), claims.path("nbf").asDouble())
                <= clock.instant().plus(LEEWAY).getEpochSecond();
    }

    /** Further audiences do no harm in a JWT that was handed to this very client, unless azp names one of them. */
    private static boolean isFor(JsonNode claims, String clientId) {
        JsonNode audience = claims.path("aud");
        return (audience.isArray() ? audience.valueStream() : Stream.of(audience))
                        .map(JsonNode::asText)
                        .anyMatch(clientId::equals)
                && (!claims.hasNonNull("azp") || claims.path("azp").asText().equals(clientId));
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

    private static Optional<Verified> checkMac(String jwt, Secret clientSecret) {
        try {
            JsonWebSignature jws = new JsonWebSignature();
            jws.setAlgorithmConstraints(SYMMETRIC);
            jws.setCompactSerialization(jwt);
            jws.setKey(new HmacKey(clientSecret.value().getBytes(UTF_8)));
            return Optional.of(new Verified(Protocol.parse(jws.getPayload()), null));
        } catch (JoseException | ClassCastException | IllegalArgumentException notSignedWithIt) {
            return Optional.empty();
        }
    }

    private static void require(boolean condition, String claim) {
        if (!condition) {
            throw ProviderFailure.refused(claim + " is wrong");
        }
    }
}
