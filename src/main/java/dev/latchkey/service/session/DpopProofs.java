package dev.latchkey.service.session;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.net.WebOrigin;
import dev.latchkey.model.oauth.DpopProof;
import dev.latchkey.model.oauth.Presented;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.token.KeyId;
import dev.latchkey.provider.database.SpentIdRepository;
import dev.latchkey.provider.tokens.ClientJwts;
import dev.latchkey.provider.tokens.UnverifiedJwt;
import dev.latchkey.provider.tokens.VerifiedToken;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Checks that whoever sends a request holds a key (RFC 9449). It never blocks. */
@Singleton
public class DpopProofs {
    private static final long MAX_AGE_SECONDS = 120;
    private static final long LEEWAY_SECONDS = 60;

    private final SpentIdRepository spent;
    private final Clock clock;

    DpopProofs(SpentIdRepository spent, Clock clock) {
        this.spent = spent;
        this.clock = clock;
    }

    /** The key of a proof at the token endpoint (section 5). */
    public CompletableFuture<KeyId> keyOf(App app, DpopProof proof) {
        return check(app, proof, null, fault -> new OAuthRefusal(OAuthRefusal.Code.INVALID_DPOP_PROOF, fault));
    }

    /** Section 7: a bound token needs its proof, and any other must come as a bearer. */
    public CompletableFuture<VerifiedToken> require(App app, VerifiedToken token, Presented presented) {
        DpopProof proof = presented.proof();
        String bound = token.boundTo();
        if ((proof == null) != (bound == null)) {
            throw Refusal.of(
                    Problem.INVALID_TOKEN,
                    proof == null
                            ? "This token is bound to a key, and needs the scheme DPoP and a proof."
                            : "This token is not bound to a key, and needs the scheme Bearer.");
        }
        return proof == null
                ? CompletableFuture.completedFuture(token)
                : check(app, proof, presented.token(), fault -> Refusal.of(Problem.INVALID_DPOP_PROOF, fault))
                        .thenApply(key -> {
                            if (!key.value().equals(bound)) {
                                throw Refusal.of(Problem.INVALID_TOKEN, "This token is bound to another key.");
                            }
                            return token;
                        });
    }

    /** Section 4.3 */
    private CompletableFuture<KeyId> check(
            App app, DpopProof proof, @Nullable Token accessToken, Function<String, RuntimeException> refuse) {
        BiConsumer<Boolean, String> require = (met, demand) -> {
            if (!met) {
                throw refuse.apply("The DPoP proof must " + demand + ".");
            }
        };
        require.accept(
                UnverifiedJwt.header(proof.jwt(), "typ")
                        .filter("dpop+jwt"::equalsIgnoreCase)
                        .isPresent(),
                "be one JWT with the typ dpop+jwt");
        ClientJwts.Signed signed = ClientJwts.verifySelfSigned(proof.jwt())
                .orElseThrow(() -> refuse.apply("The DPoP proof must be signed by the public key in its header."));
        JsonNode claims = signed.claims();
        require.accept(
                proof.method().equals(claims.path("htm").textValue())
                        && isSameUrl(claims.path("htu").asText(), proof.url()),
                "name the method and the URL of this request");
        long now = clock.instant().getEpochSecond();
        double issuedAt = claims.path("iat").isNumber() ? claims.path("iat").asDouble() : 0;
        require.accept(issuedAt > now - MAX_AGE_SECONDS && issuedAt <= now + LEEWAY_SECONDS, "have been made just now");
        require.accept(
                accessToken == null
                        || Digest.of(accessToken.value())
                                .value()
                                .equals(claims.path("ath").textValue()),
                "have the access token's hash as ath");
        String id = claims.path("jti").asText("");
        require.accept(!id.isEmpty(), "have a jti");
        return spent.spend(
                        app.id(),
                        Digest.of("proof " + signed.thumbprint().value() + " " + id),
                        Instant.ofEpochSecond((long) issuedAt + MAX_AGE_SECONDS + LEEWAY_SECONDS))
                .thenApply(first -> {
                    require.accept(first, "not be used twice");
                    return signed.thumbprint();
                });
    }

    private static boolean isSameUrl(String claimed, String url) {
        return InvalidValue.ifValid(() -> Urls.web(claimed))
                .filter(uri -> (WebOrigin.of(uri).value() + uri.getRawPath()).equals(url))
                .isPresent();
    }
}
