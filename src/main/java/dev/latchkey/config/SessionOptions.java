package dev.latchkey.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.model.text.InvalidValue;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a URL asks of each session with PostgreSQL.
 *
 * @param schemas the search path, in which Latchkey's tables are looked for and in whose first schema they are made
 * @param settings the other run-time parameters in libpq's options
 * @param routing the words in options that are meant for a proxy, such as Neon's endpoint=name
 */
public record SessionOptions(
        List<String> schemas, Map<String, String> settings, String routing, String applicationName) {
    static final SessionOptions NONE = new SessionOptions(List.of(), Map.of(), "", "latchkey");

    /** Spaces part the words unless a backslash stands before them. */
    private static final Pattern WORD = Pattern.compile("(?:\\\\.|[^\\s\\\\])++");

    private static final Pattern IDENTIFIER = Pattern.compile("\"((?:[^\"]|\"\")++)\"|[^\\s,\"]+");
    private static final int MAX_IDENTIFIER_BYTES = 63;

    static SessionOptions read(UrlOptions options) {
        Map<String, String> settings = new LinkedHashMap<>();
        List<String> routing = new ArrayList<>();
        // Form encoders write a space as a plus.
        String text = options.take("options").orElse("").replace("-c+", "-c ").replace("+-", " -");
        Iterator<String> words =
                WORD.matcher(text).results().map(MatchResult::group).iterator();
        while (words.hasNext()) {
            String word = words.next();
            if (word.startsWith("-")) {
                addSetting(word.equals("-c") && words.hasNext() ? word + words.next() : word, settings);
            } else {
                routing.add(word);
            }
        }
        Optional<String> inOptions = Optional.ofNullable(settings.remove("search_path"));
        Optional<String> name = Optional.ofNullable(settings.remove("application_name"));
        // The drivers read what the server sends in one encoding and one style.
        List.of("client_encoding", "datestyle").forEach(fixed -> {
            if (settings.remove(fixed) != null) {
                options.noEffect(fixed);
            }
        });
        return new SessionOptions(
                schemas(options, inOptions),
                settings,
                String.join(" ", routing),
                options.take("application_name").or(() -> name).orElse(NONE.applicationName));
    }

    private static void addSetting(String word, Map<String, String> settings) {
        String[] parts = word.replaceAll("\\\\(.)", "$1").split("=", 2);
        if (parts.length < 2 || !parts[0].matches("-[c-][A-Za-z_][\\w.-]*")) {
            throw new InvalidValue("must write each of its options as -c name=value");
        }
        settings.put(parts[0].substring(2).replace('-', '_').toLowerCase(Locale.ROOT), parts[1]);
    }

    /** Prisma's schema is one name as it is written. The others are search paths, in SQL's syntax. */
    private static List<String> schemas(UrlOptions options, Optional<String> inOptions) {
        List<List<String>> named = Stream.of(
                        inOptions.map(SessionOptions::searchPath),
                        options.take("search_path", "currentSchema").map(SessionOptions::searchPath),
                        options.take("schema").map(List::of))
                .flatMap(Optional::stream)
                .filter(path -> !path.isEmpty())
                .toList();
        if (named.stream().map(path -> path.get(0)).distinct().count() > 1) {
            throw new InvalidValue("must name one schema, not different ones in several options");
        }
        if (named.stream().flatMap(List::stream).anyMatch(name -> name.getBytes(UTF_8).length > MAX_IDENTIFIER_BYTES)) {
            throw new InvalidValue("must name a schema of at most " + MAX_IDENTIFIER_BYTES + " bytes");
        }
        return named.isEmpty() ? List.of() : named.get(0);
    }

    private static List<String> searchPath(String text) {
        return IDENTIFIER
                .matcher(text)
                .results()
                .map(name -> name.group(1) == null
                        ? name.group().toLowerCase(Locale.ROOT)
                        : name.group(1).replace("\"\"", "\""))
                .filter(name -> !name.equals("pg_catalog") && !name.equals("pg_temp"))
                .toList();
    }
}
