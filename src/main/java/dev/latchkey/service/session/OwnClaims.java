package dev.latchkey.service.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.app.CustomClaims;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.organization.Membership;
import dev.latchkey.model.session.Grant;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserView;
import dev.latchkey.provider.database.MembershipRepository;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;

/** What access tokens say to the tenant's own apps alone: the active organization, and the App's custom claims. */
@Singleton
class OwnClaims {
    static final String ORGANIZATION = "org_id";

    private final MembershipRepository memberships;

    OwnClaims(MembershipRepository memberships) {
        this.memberships = memberships;
    }

    /** The membership is read anew for each token. */
    ObjectNode of(SignedIn holder, Grant grant) {
        Optional<Membership> active = Optional.ofNullable(grant.organizationId())
                .flatMap(id -> memberships.find(grant.appId(), id, holder.user().id()));
        Map<String, CustomClaims.ClaimSource> custom = holder.app().settings().accessTokenClaims();
        ObjectNode claims = custom.isEmpty()
                ? Json.MAPPER.createObjectNode()
                : CustomClaims.resolve(custom, facts(holder.user(), active));
        active.ifPresent(membership -> claims.put(
                        ORGANIZATION, membership.organization().id().value())
                .put("org_role", membership.role().name().value())
                .set(
                        "org_permissions",
                        Json.MAPPER.valueToTree(membership.role().permissions())));
        return claims;
    }

    private static JsonNode facts(User user, Optional<Membership> active) {
        ObjectNode about = Json.tree(UserView.of(user))
                .set("private_metadata", Json.tree(user.details().privateMetadata()));
        user.profile().fullName().ifPresent(name -> about.put("name", name));
        ObjectNode facts = Json.MAPPER.createObjectNode().set("user", about);
        active.ifPresent(membership ->
                facts.set("organization", Json.tree(membership.organization().details())));
        return facts;
    }
}
