package dev.latchkey.model.oauth;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.text.InvalidValue;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The claims parameter of an authorization request (OpenID Connect Core section 5.5).
 *
 * @param subject the only user who may answer the request
 * @param essentialAcr the acr values of which one must be met, or none
 */
public record ClaimsParameter(
        RequestedClaims claims, @Nullable String subject, List<String> essentialAcr) {

    /** Claims that are unknown, or that the client's scopes do not cover, are passed over. */
    public static ClaimsParameter parse(String json, Scopes allowed) {
        JsonNode request;
        try {
            request = Json.MAPPER.readTree(json);
        } catch (JsonProcessingException | NumberFormatException e) {
            throw notAnObject();
        }
        if (!request.isObject()) {
            throw notAnObject();
        }
        JsonNode acr = request.at("/id_token/acr");
        List<String> essentialAcr = acr.path("essential").asBoolean()
                ? Stream.concat(Stream.of(acr.path("value")), acr.path("values").valueStream())
                        .filter(JsonNode::isTextual)
                        .map(JsonNode::asText)
                        .toList()
                : List.of();
        return new ClaimsParameter(
                new RequestedClaims(named(request.path("userinfo"), allowed), named(request.path("id_token"), allowed)),
                request.at("/id_token/sub/value").textValue(),
                essentialAcr);
    }

    private static List<UserClaim> named(JsonNode member, Scopes allowed) {
        return Arrays.stream(UserClaim.values())
                .filter(claim -> member.has(claim.wireName()) && allowed.contains(claim.scope()))
                .toList();
    }

    private static InvalidValue notAnObject() {
        return new InvalidValue("must be a JSON object");
    }
}
