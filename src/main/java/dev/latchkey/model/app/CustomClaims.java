package dev.latchkey.model.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The claims that an App adds to access tokens, each with the path of its value. */
public final class CustomClaims {
    private static final int MAX_CLAIMS = 20;

    /** Proxies refuse larger headers, and the token travels in one. */
    private static final int MAX_BYTES = 4096;

    private static final Pattern RESERVED = Pattern.compile(
            "iss|sub|aud|exp|nbf|iat|jti|client_id|azp|scope|sid|grant_id|auth_time|amr|acr|roles|act|may_act|cnf|nonce|at_hash|events|active|token_type|org_.*");

    private CustomClaims() {}

    /** A path into the user or the active organization, such as user.public_metadata.plan. */
    public record ClaimSource(String value) implements TextValue {
        private static final Pattern SHAPE = Pattern.compile(
                "user\\.(id|external_id|email|email_verified|username|name|given_name|family_name|middle_name|nickname|preferred_username|profile|picture|website|gender|birthdate|zoneinfo|locale|phone_number|phone_number_verified|address|roles|created_at)|organization\\.name|(user|organization)\\.(public|private)_metadata(\\.[^.]+)*");

        public ClaimSource {
            value = TypedText.line(value, 200).replaceFirst("^\\{\\{ *(.*?) *}}$", "$1");
            if (!SHAPE.matcher(value).matches()) {
                throw new InvalidValue(
                        "must be a path such as user.email, user.public_metadata.plan or organization.name");
            }
        }

        public boolean isRoles() {
            return value.equals("user.roles");
        }

        public boolean isOfOrganization() {
            return value.startsWith("organization.");
        }

        JsonNode in(JsonNode facts) {
            JsonNode found = facts;
            for (String step : value.split("\\.", -1)) {
                found = found.path(step);
            }
            return found;
        }
    }

    static Map<String, ClaimSource> checked(String field, Map<String, ClaimSource> claims) {
        if (claims.size() > MAX_CLAIMS) {
            throw new InvalidValue(field, "must have at most " + MAX_CLAIMS + " entries");
        }
        for (String name : claims.keySet()) {
            if (!name.matches("[!-~]{1,100}") || RESERVED.matcher(name).matches()) {
                throw new InvalidValue(
                        field,
                        "must not have the name '" + TypedText.printable(name, 100)
                                + "', which is reserved or not plain ASCII");
            }
        }
        return Collections.unmodifiableMap(new TreeMap<>(claims));
    }

    /** A claim is left out if it has no value, or if it would take the claims past their size limit. */
    public static ObjectNode resolve(Map<String, ClaimSource> claims, JsonNode facts) {
        ObjectNode resolved = Json.MAPPER.createObjectNode();
        claims.forEach((name, source) -> {
            JsonNode value = source.in(facts);
            if (!value.isMissingNode()
                    && !value.isNull()
                    && resolved.set(name, value).toString().getBytes(UTF_8).length > MAX_BYTES) {
                resolved.remove(name);
            }
        });
        return resolved;
    }
}
