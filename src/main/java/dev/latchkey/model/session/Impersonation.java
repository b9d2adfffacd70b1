package dev.latchkey.model.session;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Marks a session that the tenant's support holds in a user's name.
 *
 * @param actor the id of the Account's owner or of its credentials
 * @param source null in one that began before schema V18
 */
public record Impersonation(
        String actor, Instant endsAt, @Nullable ManagerSource source) {
    /** RFC 8693 section 4.1 */
    public ObjectNode claim() {
        ObjectNode claims = Json.MAPPER.createObjectNode();
        claims.putObject("act").put("sub", actor);
        return claims;
    }
}
