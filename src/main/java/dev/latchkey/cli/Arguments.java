package dev.latchkey.cli;

import dev.latchkey.config.Environment;
import dev.latchkey.config.StartFailure;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The words after a command: --name value or --name=value, switches, and a file. */
record Arguments(Map<String, String> options, List<String> files) {
    private static final Set<String> SWITCHES = Set.of("dry_run", "email_verified", "plain_passwords");

    /** Names are given back as the API spells them. */
    static Arguments parse(List<String> words) {
        Arguments arguments = new Arguments(new LinkedHashMap<>(), new ArrayList<>());
        for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            if (!word.startsWith("--")) {
                arguments.files.add(word);
                continue;
            }
            String[] parts = word.substring(2).split("=", 2);
            String name = parts[0].replace('-', '_');
            if (parts.length == 1 && !SWITCHES.contains(name) && !rest.hasNext()) {
                throw new StartFailure(word + " needs a value.");
            }
            arguments.options.put(name, parts.length == 2 ? parts[1] : SWITCHES.contains(name) ? "true" : rest.next());
        }
        return arguments;
    }

    /** Takes an option out, or else reads the setting of that name. */
    Optional<String> take(String name, Environment environment) {
        return Optional.ofNullable(options.remove(name))
                .or(() -> environment.get(name.toUpperCase(Locale.ROOT), text -> text));
    }
}
