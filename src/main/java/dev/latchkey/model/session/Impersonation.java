package dev.latchkey.model.session;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import java.time.Instant;

/**
 * Marks a session that the tenant's support holds in a user's name.
 *
 * @param actor the id of the Account's owner or of its credentials
 */
public record Impersonation(String actor, Instant endsAt) {
    /** RFC 8693 section 4.1 */
    public ObjectNode claim() {
        ObjectNode claims = Json.MAPPER.createObjectNode();
        claims.putObject("act").put("sub", actor);
        return claims;
    }
}
