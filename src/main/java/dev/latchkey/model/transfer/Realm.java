package dev.latchkey.model.transfer;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the groups and composite roles of a Keycloak realm grant. Both are empty for a file that has only its users.
 *
 * @param groups by path, each with its parent among what it grants
 * @param composites by the role's name, or for a client's role by {@link #keyOf}
 */
public record Realm(String name, Map<String, Grants> groups, Map<String, Grants> composites, boolean isDescribed) {
    /** For users that come with no word of their realm. */
    public static final Realm UNKNOWN = new Realm("", Map.of(), Map.of(), false);

    private static final int MAX_PATH_LENGTH = 2000;

    /** What a user, a group or a composite role holds. */
    public record Grants(Set<String> roles, Map<String, Set<String>> clientRoles, Set<String> groups) {
        public static Grants of(JsonNode roles, JsonNode clientRoles, Collection<String> groups) {
            Map<String, Set<String>> byClient = new LinkedHashMap<>();
            clientRoles.forEachEntry((client, names) -> byClient.put(client, texts(names)));
            return new Grants(texts(roles), byClient, new LinkedHashSet<>(groups));
        }

        private static Set<String> texts(JsonNode list) {
            return list.valueStream().map(JsonNode::asText).collect(Collectors.toCollection(LinkedHashSet::new));
        }
    }

    /** A user's direct grants, kept until the file comes that says what follows from them. */
    public record Member(String realm, Grants grants) {}

    /** From the fields roles, groups and defaultRoles of an export. */
    public static Realm of(String name, JsonNode export) {
        Realm realm = new Realm(name, new HashMap<>(), new HashMap<>(), !export.isEmpty());
        realm.addGroups(export.path("groups"), List.of());
        // Keycloak reads the default roles of an older export into this composite.
        realm.composites.put(
                "default-roles-" + name.toLowerCase(Locale.ROOT),
                Grants.of(export.path("defaultRoles"), MissingNode.getInstance(), List.of()));
        export.at("/roles/realm")
                .forEach(role -> realm.addComposite(role.path("name").asText(), role));
        export.at("/roles/client")
                .forEachEntry((client, roles) -> roles.forEach(role ->
                        realm.addComposite(keyOf(client, role.path("name").asText()), role)));
        return realm;
    }

    /** Whether every realm has this role, or it only bundles others. */
    public static boolean isBuiltIn(String role) {
        return role.matches("default-roles-.*|offline_access|uma_authorization");
    }

    public boolean hasGroup(String path) {
        return groups.containsKey(absolute(path));
    }

    /** All that follows from these grants, themselves first. */
    public Grants effective(Grants direct) {
        Grants all = new Grants(new LinkedHashSet<>(), new LinkedHashMap<>(), new LinkedHashSet<>());
        Deque<Grants> open = new ArrayDeque<>(List.of(direct));
        while (!open.isEmpty()) {
            Grants next = open.pop();
            next.roles().stream().filter(all.roles()::add).forEach(role -> follow(composites.get(role), open));
            next.groups().stream().filter(all.groups()::add).forEach(path -> follow(groups.get(absolute(path)), open));
            next.clientRoles()
                    .forEach((client, roles) -> roles.stream()
                            .filter(all.clientRoles().computeIfAbsent(client, absent -> new LinkedHashSet<>())::add)
                            .forEach(role -> follow(composites.get(keyOf(client, role)), open)));
        }
        // Every user inherits the roles of Keycloak's own account pages.
        if (!direct.clientRoles().containsKey("account")) {
            all.clientRoles().remove("account");
        }
        return all;
    }

    private static void follow(@Nullable Grants grants, Deque<Grants> open) {
        Optional.ofNullable(grants).ifPresent(open::add);
    }

    private void addGroups(JsonNode siblings, List<String> parent) {
        for (JsonNode group : siblings) {
            String path = absolute(group.path("path")
                    .asText(String.join("", parent) + "/" + group.path("name").asText()));
            if (path.length() > MAX_PATH_LENGTH) {
                throw new UnusableFile("The realm has a group whose path is too long.");
            }
            groups.put(path, Grants.of(group.path("realmRoles"), group.path("clientRoles"), parent));
            addGroups(group.path("subGroups"), List.of(path));
        }
    }

    private void addComposite(String key, JsonNode role) {
        if (role.has("composites")) {
            composites.put(key, Grants.of(role.at("/composites/realm"), role.at("/composites/client"), List.of()));
        }
    }

    /** No name has a line break. */
    private static String keyOf(String client, String role) {
        return client + "\n" + role;
    }

    private static String absolute(String path) {
        return path.startsWith("/") ? path : "/" + path;
    }
}
