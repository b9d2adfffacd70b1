package dev.latchkey.provider.tokens;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.secret.Token;
import java.util.Optional;
import java.util.function.Function;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.lang.JoseException;

/** Reads a JWT that nobody has vouched for. What it says may pick a key or shape an error, and no more. */
public final class UnverifiedJwt {
    private UnverifiedJwt() {}

    public static Optional<String> claim(Token jwt, String name) {
        return read(jwt, JsonWebSignature::getUnverifiedPayload)
                .map(claims -> claims.path(name).textValue());
    }

    public static Optional<String> header(Token jwt, String name) {
        return headers(jwt).map(headers -> headers.path(name).textValue());
    }

    static Optional<JsonNode> headers(Token jwt) {
        return read(jwt, jws -> jws.getHeaders().getFullHeaderAsJsonString());
    }

    private static Optional<JsonNode> read(Token jwt, Function<JsonWebSignature, String> part) {
        try {
            JsonWebSignature jws = new JsonWebSignature();
            jws.setCompactSerialization(jwt.value());
            return Optional.ofNullable(Json.MAPPER.readTree(part.apply(jws)));
        } catch (JoseException | JsonProcessingException | ClassCastException | IllegalArgumentException unreadable) {
            return Optional.empty();
        }
    }
}
