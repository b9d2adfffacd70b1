package dev.latchkey.service.oauth;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.oauth.UserClaim;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserDetails;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The claims about a user that a grant releases. One that has no value is left out (OpenID Connect Core section 5.3.2). */
final class UserClaims {
    private UserClaims() {}

    static ObjectNode of(User user, Scopes scopes, List<UserClaim> named) {
        ObjectNode all = Json.MAPPER.valueToTree(user.profile());
        UserDetails details = user.details();
        user.profile().fullName().ifPresent(name -> all.put("name", name));
        // Some clients refuse a user without one. The id is stable and unique, and the client has it already.
        if (!all.has("preferred_username")) {
            all.put(
                    "preferred_username",
                    requireNonNullElse(details.username(), user.id()).value());
        }
        all.put("updated_at", user.updatedAt().getEpochSecond())
                .put("email", details.email().value())
                .put("email_verified", details.emailVerified());
        ArrayNode roles = all.putArray("roles");
        details.roles().forEach(role -> roles.add(role.value()));
        all.set("groups", roles);
        return all.retain(Arrays.stream(UserClaim.values())
                .filter(claim -> scopes.contains(claim.scope()) || named.contains(claim))
                .map(UserClaim::wireName)
                .collect(Collectors.toSet()));
    }
}
