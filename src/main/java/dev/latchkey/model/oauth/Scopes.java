package dev.latchkey.model.oauth;

import static java.util.stream.Collectors.joining;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.ScopeName;
import dev.latchkey.model.text.TextValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** A set of scope names, written with spaces between them (RFC 6749 section 3.3). */
public record Scopes(String value) implements TextValue {

    private static final int MAX_SCOPES = 100;
    private static final int MAX_IN_A_UNION = 1000;

    public static final Scopes NONE = new Scopes("");

    /** Lets a token manage its own user at /v1/me. */
    public static final String ACCOUNT = "account";

    public static final String OPENID = "openid";
    public static final String ROLES = "roles";

    /** The roles, under the name that many clients ask for. */
    public static final String GROUPS = "groups";

    public static final String OFFLINE_ACCESS = "offline_access";

    /** The scopes that say something about a person, and so mean nothing in a machine's token. */
    public static final Scopes OF_A_USER =
            of(OPENID, "profile", "email", "address", "phone", ROLES, OFFLINE_ACCESS, ACCOUNT);

    /** Groups is not among the others, since a tenant's API may have a scope of that name, and clients need not list it. */
    public static final Scopes SUPPORTED = OF_A_USER.plus(of(GROUPS));

    public Scopes {
        List<String> names = split(value);
        if (names.size() > MAX_IN_A_UNION || !names.stream().allMatch(ScopeName.SHAPE.asMatchPredicate())) {
            throw new InvalidValue(
                    "must be at most " + MAX_SCOPES + " scope names in printable ASCII, separated by spaces");
        }
        value = String.join(" ", names);
    }

    /** For what a request names, which leaves room for the unions that it becomes part of. */
    public static Scopes parse(String text) {
        return new Scopes(text).limited("scope");
    }

    public Scopes limited(String field) {
        InvalidValue.distinct(field, names(), MAX_SCOPES);
        return this;
    }

    public static Scopes of(String... names) {
        return new Scopes(String.join(" ", names));
    }

    public static Scopes of(List<ScopeName> names) {
        return new Scopes(names.stream().map(ScopeName::value).collect(joining(" ")));
    }

    public List<String> names() {
        return split(value);
    }

    public boolean isEmpty() {
        return value.isEmpty();
    }

    public boolean contains(String name) {
        return (" " + value + " ").contains(" " + name + " ");
    }

    public boolean containsAll(Scopes other) {
        return other.without(this).isEmpty();
    }

    public Scopes plus(Scopes other) {
        return new Scopes(value + " " + other.value);
    }

    public Scopes without(Scopes other) {
        return keep(name -> !other.contains(name));
    }

    public Scopes within(Scopes other) {
        return keep(other::contains);
    }

    private Scopes keep(Predicate<String> wanted) {
        List<String> names = new ArrayList<>(names());
        return names.removeIf(wanted.negate()) ? new Scopes(String.join(" ", names)) : this;
    }

    private static List<String> split(String text) {
        Set<String> names = new LinkedHashSet<>(Arrays.asList(text.split(" ")));
        names.remove("");
        return List.copyOf(names);
    }
}
