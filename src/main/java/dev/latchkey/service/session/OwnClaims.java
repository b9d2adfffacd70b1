package dev.latchkey.service.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.app.CustomClaims;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.organization.Membership;
import dev.latchkey.model.session.Grant;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserView;
import dev.latchkey.provider.database.MembershipRepository;
import dev.latchkey.provider.tokens.VerifiedToken;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** What access tokens say to the tenant's own apps alone: the active organization, and the App's custom claims. */
@Singleton
public class OwnClaims {
    static final String ORGANIZATION = "org_id";
    private static final String ROLE = "org_role";
    private static final String PERMISSIONS = "org_permissions";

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
        return active.map(membership -> with(claims, membership)).orElse(claims);
    }

    /**
     * An access token's claims, with the roles and the membership that its user has now. It never blocks, and reads the
     * database only for a token that names an organization.
     */
    public CompletableFuture<ObjectNode> updated(SignedIn holder, VerifiedToken token) {
        ObjectNode claims = token.claims();
        User user = holder.user();
        Map<String, CustomClaims.ClaimSource> custom = holder.app().settings().accessTokenClaims();
        updateRoles(claims, "roles", user);
        custom.forEach((name, source) -> {
            if (source.isRoles()) {
                updateRoles(claims, name, user);
            }
        });
        if (!claims.has(ORGANIZATION)) {
            return CompletableFuture.completedFuture(claims);
        }
        return memberships
                .lookUp(user.appId(), token.get(ORGANIZATION, OrganizationId::new), user.id())
                .thenApply(found -> found.map(membership -> with(claims, membership))
                        .orElseGet(() -> claims.remove(List.of(ORGANIZATION, ROLE, PERMISSIONS))
                                .remove(ofOrganization(custom).toList())));
    }

    private static void updateRoles(ObjectNode claims, String name, User user) {
        if (claims.has(name)) {
            ArrayNode roles = claims.putArray(name);
            user.details().roles().forEach(role -> roles.add(role.value()));
        }
    }

    private static Stream<String> ofOrganization(Map<String, CustomClaims.ClaimSource> custom) {
        return custom.entrySet().stream()
                .filter(claim -> claim.getValue().isOfOrganization())
                .map(Map.Entry::getKey);
    }

    private static ObjectNode with(ObjectNode claims, Membership membership) {
        return claims.put(ORGANIZATION, membership.organization().id().value())
                .put(ROLE, membership.role().name().value())
                .set(PERMISSIONS, Json.MAPPER.valueToTree(membership.role().permissions()));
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
