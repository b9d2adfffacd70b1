package dev.latchkey.service.transfer.source;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.transfer.Realm;
import dev.latchkey.model.user.Metadata;
import dev.latchkey.model.user.Role;
import dev.latchkey.model.user.UserDetails;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Gives a user the roles that Keycloak would put in their tokens. */
public final class KeycloakRoles {
    private static final String CLIENT_ROLES = "clientRoles";

    private KeycloakRoles() {}

    static void read(Draft draft, Realm realm) {
        Fields fields = draft.fields;
        List<String> groups = fields.list("groups");
        Realm.Grants direct =
                Realm.Grants.of(Json.MAPPER.valueToTree(fields.list("realmroles")), fields.json("clientroles"), groups);
        if (!groups.isEmpty()) {
            draft.privateMetadata.set("groups", Json.MAPPER.valueToTree(groups));
        }
        grant(realm.effective(direct), draft.roles, draft.privateMetadata, draft::warn);
        if (realm.isDescribed()) {
            groups.stream()
                    .filter(path -> !realm.hasGroup(path))
                    .forEach(path -> draft.warnOnce(
                            "The realm has no group " + path + ", so its members got no roles from it."));
        } else if (!groups.isEmpty()
                || !direct.roles().isEmpty()
                || !direct.clientRoles().isEmpty()) {
            draft.member = realm.name().isEmpty() ? null : new Realm.Member(realm.name(), direct);
            draft.warnOnce(
                    "The file does not say which roles its groups and composite roles grant, so users have only their direct roles. "
                            + (realm.name().isEmpty()
                                    ? "Import the output of kc.sh export to get the others."
                                    : "Import the realm's own file within 30 days, and they get the others."));
        }
    }

    /** For a user who came before their realm's file. A role that has been taken from them since grants nothing. */
    public static UserDetails completed(UserDetails details, Realm.Grants direct, Realm realm, Consumer<String> warn) {
        List<Role> roles = new ArrayList<>(details.roles());
        Set<String> held = new LinkedHashSet<>(direct.roles());
        held.removeIf(role ->
                !Realm.isBuiltIn(role) && roles.stream().map(Role::value).noneMatch(role::equals));
        ObjectNode metadata = Json.read(details.privateMetadata().json(), ObjectNode.class);
        grant(realm.effective(new Realm.Grants(held, direct.clientRoles(), direct.groups())), roles, metadata, warn);
        Optional<Metadata> extended = InvalidValue.ifValid(() -> Metadata.of(metadata));
        if (extended.isEmpty()) {
            warn.accept("The inherited client roles do not fit in the metadata, and were left out.");
        }
        return new UserDetails(
                details.email(),
                details.emailVerified(),
                details.username(),
                roles,
                details.publicMetadata(),
                extended.orElse(details.privateMetadata()),
                details.banned(),
                details.expiresAt(),
                details.externalId());
    }

    private static void grant(Realm.Grants grants, List<Role> roles, ObjectNode metadata, Consumer<String> warn) {
        List<String> lost = new ArrayList<>();
        for (String name : grants.roles()) {
            Role role = InvalidValue.ifValid(() -> new Role(name)).orElse(null);
            if (Realm.isBuiltIn(name) || (role != null && roles.contains(role))) {
                continue;
            }
            if (role != null && roles.size() < UserDetails.MAX_ROLES) {
                roles.add(role);
            } else {
                lost.add(name);
            }
        }
        if (!lost.isEmpty()) {
            warn.accept("A user has at most 50 roles of 64 characters, so these were left out: "
                    + String.join(", ", lost) + ".");
        }
        if (!grants.clientRoles().isEmpty()) {
            metadata.set(CLIENT_ROLES, Json.MAPPER.valueToTree(grants.clientRoles()));
        }
    }
}
