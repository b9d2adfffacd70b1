package dev.latchkey.config;

import dev.latchkey.model.text.InvalidValue;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * The options of a server's URL, which its reader takes one by one, so that none is left over in silence. Clients spell
 * one name in several ways, so case, underscores and hyphens do not count.
 */
final class UrlOptions {
    /** Names that say whom to trust, where to connect or how to prove who we are. */
    private static final Pattern SECURITY = Pattern.compile(
            ".*(ssl|tls|gss|krb|kerberos|cert|auth|passw|passfile|secur|verif|encrypt|binding|proxy|peer).*"
                    + "|service.*|hostaddr|socketfactory.*");

    /** What is not a plain name may be a piece of a password. */
    private static final Pattern PRINTABLE = Pattern.compile("[A-Za-z][A-Za-z0-9_.-]{0,39}");

    private final Map<String, String> left;
    private final Consumer<String> warn;

    UrlOptions(ServerUrl url, Consumer<String> warn) {
        this.left = new LinkedHashMap<>(url.options());
        this.warn = warn;
    }

    /** As in libpq, the last one counts, and an empty one is as good as none. */
    Optional<String> take(String... names) {
        return spellings(names).stream().map(left::remove).filter(value -> !value.isEmpty()).toList().stream()
                .reduce((earlier, later) -> later);
    }

    /** The value in lower case, which must be one of those given. */
    Optional<String> takeOneOf(String name, String... choices) {
        Optional<String> value = take(name).map(text -> text.toLowerCase(Locale.ROOT));
        if (value.isPresent() && !List.of(choices).contains(value.get())) {
            throw new InvalidValue("must have as its " + name + " one of " + String.join(", ", choices));
        }
        return value;
    }

    Optional<Boolean> takeFlag(String name) {
        return takeOneOf(name, "true", "false", "1", "0").map(value -> value.equals("true") || value.equals("1"));
    }

    /** Takes an option if it asks for what is done anyway. */
    void accept(String name, String... values) {
        spellings(name).stream()
                .filter(spelling -> Arrays.stream(values).anyMatch(value -> value.equalsIgnoreCase(left.get(spelling))))
                .forEach(left::remove);
    }

    /** Takes options that cannot do harm by having no effect, whatever their names suggest. */
    void pass(String... names) {
        for (String name : spellings(names)) {
            left.remove(name);
            noEffect(name);
        }
    }

    void noEffect(String option) {
        warn("has " + option + ", which has no effect here");
    }

    void warn(String reason) {
        warn.accept(reason);
    }

    /** Refuses what is left if it bears on security, and warns of the rest. */
    void finish() {
        for (String name : left.keySet()) {
            String shown = PRINTABLE.matcher(name).matches() ? name : "an option with a strange name";
            if (SECURITY.matcher(plain(name)).matches()) {
                throw new InvalidValue("must not have " + shown + ", which bears on security and cannot be honoured");
            }
            noEffect(shown);
        }
    }

    private List<String> spellings(String... names) {
        return left.keySet().stream()
                .filter(written ->
                        Arrays.stream(names).anyMatch(name -> plain(name).equals(plain(written))))
                .toList();
    }

    private static String plain(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[_-]", "");
    }
}
