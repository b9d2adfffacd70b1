package dev.latchkey.provider.tokens;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.SigningAlgorithm;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.token.Jwks;
import dev.latchkey.model.token.KeyState;
import dev.latchkey.model.token.StoredKey;
import dev.latchkey.model.token.TokenType;
import io.smallrye.jwt.algorithm.SignatureAlgorithm;
import io.smallrye.jwt.build.Jwt;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jose4j.jwa.AlgorithmConstraints;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.lang.JoseException;
import org.jspecify.annotations.Nullable;

/** The key rings of one App, one for each token type. It signs that App's tokens and verifies no others. */
public final class KeyRings {
    /** How far ahead of this node's clock the node that signed may be. */
    static final Duration CLOCK_SKEW = Duration.ofSeconds(60);

    private static final int MAX_TOKEN_LENGTH = 32 * 1024;

    private final String issuer;
    private final Clock clock;
    private final List<SigningKey> keys;
    private final Jwks jwks;
    private final CheckedSignatures checked;

    KeyRings(String issuer, Clock clock, List<SigningKey> keys, CheckedSignatures checked) {
        this.checked = checked;
        this.issuer = issuer;
        this.clock = clock;
        this.keys = keys;
        String json = keys.stream()
                .map(SigningKey::stored)
                .filter(key -> key.tokenType().isPublished())
                .map(StoredKey::publicJwk)
                .collect(joining(",", "{\"keys\":[", "]}"));
        this.jwks = new Jwks(
                json,
                Digest.of(json).value(),
                Arrays.stream(SigningAlgorithm.values()).allMatch(algorithm -> hasActive(TokenType.ID, algorithm)));
    }

    public String issuer() {
        return issuer;
    }

    public Jwks jwks() {
        return jwks;
    }

    public Token sign(TokenType type, Claims claims) {
        return sign(activeKey(type, type.defaultAlgorithm()), type.header(), claims);
    }

    /**
     * When an App changes its algorithm, the new key waits until every cached JWKS has it, and the former one signs
     * meanwhile. After two changes in a row that one waits too, which leaves the key that every App starts with.
     */
    public Token signAccess(App app, TokenType type, Claims claims) {
        SigningKey key = activeKey(type, app.settings().accessTokenAlg());
        if (!isKnown(key)) {
            SigningKey former = activeKey(type, app.formerAlgorithm());
            key = isKnown(former) ? former : activeKey(type, type.defaultAlgorithm());
        }
        return sign(key, type.header(), claims);
    }

    private boolean isKnown(SigningKey key) {
        return !requireNonNull(key.stored().times().activatedAt())
                .isAfter(clock.instant().plus(CLOCK_SKEW));
    }

    public Token signFor(Client client, Claims idToken) {
        return sign(
                activeKey(TokenType.ID, client.settings().idTokenSignedResponseAlg()), TokenType.ID.header(), idToken);
    }

    /** OpenID Connect Back-Channel Logout section 2.4. Its typ keeps it from passing as an ID token. */
    public Token signLogoutFor(Client client, Claims claims) {
        return sign(activeKey(TokenType.ID, client.settings().idTokenSignedResponseAlg()), "logout+jwt", claims);
    }

    boolean hasActive(TokenType type, SigningAlgorithm algorithm) {
        return findActive(type, algorithm).isPresent();
    }

    private Optional<SigningKey> findActive(TokenType type, SigningAlgorithm algorithm) {
        for (SigningKey key : keys) {
            StoredKey stored = key.stored();
            if (stored.tokenType() == type && stored.algorithm() == algorithm && stored.state() == KeyState.ACTIVE) {
                return Optional.of(key);
            }
        }
        return Optional.empty();
    }

    private SigningKey activeKey(TokenType type, SigningAlgorithm algorithm) {
        // Only for the moment in which this node has heard of a new setting but not yet of the key that came with it.
        return findActive(type, algorithm)
                .orElseThrow(() -> Refusal.retryLater(
                        Problem.UNAVAILABLE,
                        Duration.ofSeconds(1),
                        "no active " + type.wireName() + " key for " + algorithm));
    }

    private Token sign(SigningKey key, String typeHeader, Claims claims) {
        return new Token(Jwt.claims(claims.values())
                .issuer(issuer)
                .jws()
                .keyId(key.stored().kid().value())
                .header("typ", typeHeader)
                .algorithm(SignatureAlgorithm.valueOf(key.stored().algorithm().name()))
                .sign(key.privateKey()));
    }

    boolean lacksKeyOf(Token token) {
        return UnverifiedJwt.header(token, "kid")
                .filter(kid -> keys.stream()
                        .noneMatch(key -> key.stored().kid().value().equals(kid)))
                .isPresent();
    }

    VerifiedToken verify(Token token, TokenType... types) {
        VerifiedToken verified = verifyAtAnyAge(token, types);
        Instant now = clock.instant();
        if (!now.isBefore(verified.time("exp")) || verified.time("iat").isAfter(now.plus(CLOCK_SKEW))) {
            throw refuse("outside its lifetime");
        }
        return verified;
    }

    /** For an id_token_hint, which still says who a user is after it has expired. */
    public VerifiedToken verifyAtAnyAge(Token token, TokenType... types) {
        VerifiedToken verified = verifySignature(token, List.of(types));
        if (!verified.text("iss").equals(issuer)) {
            throw refuse("another issuer");
        }
        return verified;
    }

    private VerifiedToken verifySignature(Token token, List<TokenType> types) {
        if (token.value().length() > MAX_TOKEN_LENGTH) {
            throw refuse("too long");
        }
        CheckedSignatures.Signed signed = checked.of(token, () -> checkSignature(token, types));
        // It may have been checked for another App or type, or with a key that has been retired since.
        keyOf(signed.kid().value(), List.of(signed.type()));
        if (!types.contains(signed.type())) {
            throw refuse("another type");
        }
        try {
            return new VerifiedToken(signed.type(), Json.MAPPER.readTree(signed.payload()));
        } catch (JsonProcessingException | IllegalArgumentException e) {
            throw refuse("malformed");
        }
    }

    private CheckedSignatures.Signed checkSignature(Token token, List<TokenType> types) {
        try {
            JsonWebSignature jws = new JsonWebSignature();
            jws.setCompactSerialization(token.value());
            SigningKey key = keyOf(jws.getKeyIdHeaderValue(), types);
            TokenType type = key.stored().tokenType();
            if (!type.header().equals(jws.getHeader("typ"))) {
                throw refuse("another type");
            }
            // RFC 8725 section 3.1: the key decides the algorithm, not the token.
            jws.setAlgorithmConstraints(new AlgorithmConstraints(
                    AlgorithmConstraints.ConstraintType.PERMIT,
                    key.stored().algorithm().wireName()));
            jws.setKey(key.publicKey());
            // The decoder overlooks stray characters and spare bits, which would give one token many spellings.
            if (!jws.verifySignature() || !token.value().endsWith("." + jws.getEncodedSignature())) {
                throw refuse("wrong signature");
            }
            return new CheckedSignatures.Signed(key.stored().kid(), type, jws.getUnverifiedPayload());
        } catch (JoseException | ClassCastException | IllegalArgumentException e) {
            throw refuse("malformed");
        }
    }

    private SigningKey keyOf(@Nullable String kid, List<TokenType> types) {
        for (SigningKey key : keys) {
            if (key.stored().kid().value().equals(kid)
                    && types.contains(key.stored().tokenType())) {
                return key;
            }
        }
        throw refuse("not signed by a key of this App and type");
    }

    private static Refusal refuse(String reason) {
        return Refusal.because(Problem.INVALID_TOKEN, "token refused: " + reason);
    }
}
