package dev.latchkey.config;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.text.InvalidValue;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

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

    private static final List<String> TRUE = List.of("true", "yes", "on", "1");
    private static final List<String> FALSE = List.of("false", "no", "off", "0");

    private final Map<String, Optional<String>> left;
    private final Consumer<String> warn;

    UrlOptions(ServerUrl url, Consumer<String> warn) {
        this.left = new LinkedHashMap<>(url.options());
        this.warn = warn;
    }

    /** As in libpq, the last one counts, and an empty one is as good as none. */
    Optional<String> take(String... names) {
        Optional<String> last = Optional.empty();
        for (String name : spellings(names)) {
            Optional<String> value = requireNonNull(left.remove(name));
            if (value.isEmpty()) {
                noEffect(name + " without a value");
            } else if (!value.get().isEmpty()) {
                last = value;
            }
        }
        return last;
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
        return takeFlag(name, List.of());
    }

    /** A flag that stands bare is set. So it is by the further words, which only this flag knows. */
    Optional<Boolean> takeFlag(String name, List<String> alsoTrue) {
        spellings(name).forEach(spelling -> left.put(spelling, Optional.of(asFlag(spelling))));
        String[] choices =
                Stream.of(TRUE, alsoTrue, FALSE).flatMap(List::stream).toArray(String[]::new);
        return takeOneOf(name, choices).map(value -> !FALSE.contains(value));
    }

    boolean has(String... names) {
        return !spellings(names).isEmpty();
    }

    /** For a name that means something else in one client's words. */
    void rename(String name, String meaning) {
        take(name).ifPresent(value -> left.put(meaning, Optional.of(value)));
    }

    /** Takes an option if it asks for what is done anyway. */
    void accept(String name, String... values) {
        spellings(name).stream()
                .filter(spelling -> Arrays.stream(values).anyMatch(value -> value.equalsIgnoreCase(asFlag(spelling))))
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

    private String asFlag(String spelling) {
        return left.getOrDefault(spelling, Optional.empty()).orElse("true");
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
