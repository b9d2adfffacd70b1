package dev.latchkey.provider.tokens;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.token.TokenType;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A token whose signature, type, issuer and times have been checked. Only {@link KeyRings} can make one. */
public final class VerifiedToken {
    /** The claim with the ids of the tokens that this one was exchanged from. */
    public static final String EXCHANGED_FROM = "exchanged_from";

    /** The end of the year 9999. */
    private static final long LATEST_SECOND = 253_402_300_799L;

    private final TokenType type;
    private final JsonNode claims;

    VerifiedToken(TokenType type, JsonNode claims) {
        this.type = type;
        this.claims = claims;
    }

    public TokenType type() {
        return type;
    }

    /** A tenant who has imported a key can sign any claims, so even a verified one may be malformed. */
    public <T> T get(String claim, Function<String, T> valueType) {
        return parse(claim, text(claim), valueType);
    }

    private static <T> T parse(String claim, String text, Function<String, T> valueType) {
        return InvalidValue.ifValid(() -> valueType.apply(text))
                .orElseThrow(() -> Refusal.because(Problem.INVALID_TOKEN, "token refused: malformed " + claim));
    }

    public String text(String claim) {
        return claims.path(claim).asText().replace('\0', ' ');
    }

    /** A copy of all the claims. */
    public ObjectNode claims() {
        return claims.deepCopy();
    }

    /** The thumbprint of the DPoP key that it is bound to, if any. */
    public @Nullable String boundTo() {
        return claims.has("cnf") ? claims.at("/cnf/jkt").asText() : null;
    }

    public List<String> audience() {
        JsonNode audience = claims.path("aud");
        return (audience.isArray() ? audience.valueStream() : Stream.of(audience))
                .map(JsonNode::asText)
                .toList();
    }

    /** Its own id, after those of the tokens that it was exchanged from. Revoking any of them ends it. */
    public List<String> lineage() {
        return Stream.concat(claims.path(EXCHANGED_FROM).valueStream().map(JsonNode::asText), Stream.of(text("jti")))
                .toList();
    }

    /** The clients that exchanged it, latest first (RFC 8693 section 4.1). An actor beyond them is an impersonator. */
    public List<ClientId> exchangers() {
        if (!claims.has(EXCHANGED_FROM)) {
            return List.of();
        }
        return Stream.iterate(claims.path("act"), actor -> actor.path("act"))
                .limit(claims.path(EXCHANGED_FROM).size())
                .map(actor -> parse("act", actor.path("sub").asText(), ClientId::new))
                .toList();
    }

    public int integer(String claim) {
        return claims.path(claim).asInt();
    }

    public Instant time(String claim) {
        return Instant.ofEpochSecond(Math.max(0, Math.min(claims.path(claim).asLong(), LATEST_SECOND)));
    }
}
