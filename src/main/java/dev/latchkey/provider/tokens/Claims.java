package dev.latchkey.provider.tokens;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.oauth.TokenTarget;
import dev.latchkey.model.text.RandomText;
import dev.latchkey.model.text.TextValue;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The claims of a token that is about to be signed. There is no nbf, which a verifier's slow clock would trip over. */
public final class Claims {
    private final Map<String, Object> values = new LinkedHashMap<>();

    public Claims(TextValue subject, Instant issuedAt, Instant expiresAt) {
        values.put("sub", subject.value());
        values.put("iat", issuedAt.getEpochSecond());
        values.put("exp", expiresAt.getEpochSecond());
        values.put("jti", RandomText.base32(24));
    }

    public Claims with(String name, TextValue value) {
        return with(name, value.value());
    }

    public Claims with(String name, String value) {
        values.put(name, value);
        return this;
    }

    public Claims with(String name, long value) {
        values.put(name, value);
        return this;
    }

    public Claims with(String name, Instant time) {
        return with(name, time.getEpochSecond());
    }

    /** An empty list is left out. */
    public Claims with(String name, List<String> items) {
        if (!items.isEmpty()) {
            values.put(name, items);
        }
        return this;
    }

    /** The audience (RFC 8707 section 2), and the key that the token is bound to (RFC 9449 section 6.1). */
    public Claims meantFor(TokenTarget target, String issuer) {
        List<String> uris = target.audience().uris();
        values.put("aud", uris.isEmpty() ? issuer : uris.size() == 1 ? uris.get(0) : uris);
        if (target.key() != null) {
            values.put("cnf", Map.of("jkt", target.key().value()));
        }
        return this;
    }

    /** Claims that are already set stay as they are, so nothing added here can replace sub or exp. */
    public Claims withAll(ObjectNode more) {
        more.properties()
                .forEach(claim ->
                        values.putIfAbsent(claim.getKey(), Json.MAPPER.convertValue(claim.getValue(), Object.class)));
        return this;
    }

    Map<String, Object> values() {
        return values;
    }
}
