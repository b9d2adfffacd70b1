package dev.latchkey.provider.tokens;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.token.TokenType;
import java.time.Instant;
import java.util.function.Function;

/** A token whose signature, type, issuer and times have been checked. Only {@link KeyRings} can make one. */
public final class VerifiedToken {
    private final TokenType type;
    private final JsonNode claims;

    VerifiedToken(TokenType type, JsonNode claims) {
        this.type = type;
        this.claims = claims;
    }

    public TokenType type() {
        return type;
    }

    public <T> T get(String claim, Function<String, T> valueType) {
        return valueType.apply(claims.path(claim).asText());
    }

    public String text(String claim) {
        return claims.path(claim).asText();
    }

    /** A copy of all the claims. */
    public ObjectNode claims() {
        return claims.deepCopy();
    }

    public int integer(String claim) {
        return claims.path(claim).asInt();
    }

    public Instant time(String claim) {
        return Instant.ofEpochSecond(claims.path(claim).asLong());
    }
}
