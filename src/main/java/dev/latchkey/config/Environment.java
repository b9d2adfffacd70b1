package dev.latchkey.config;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.text.WireName;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** The LATCHKEY_ variables of the process and of its .env file. The process wins, and an empty value counts as unset. */
public final class Environment {
    public static final String PREFIX = "LATCHKEY_";

    /** What import and export read, and the server does not. */
    private static final Set<String> OF_COMMANDS = Set.of("APP", "TOKEN", "CLIENT_ID", "CLIENT_SECRET");

    private final Map<String, String> values;
    private final Path workingDirectory;
    private final Set<String> asked = new TreeSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();

    public Environment(Map<String, String> process, Path workingDirectory) {
        this.values = new HashMap<>(EnvFile.read(workingDirectory.resolve(".env")));
        this.values.putAll(process);
        this.workingDirectory = workingDirectory;
    }

    public <T> Optional<T> get(String name, Function<String, T> parse) {
        asked.add(PREFIX + name);
        String text = TypedText.trim(values.getOrDefault(PREFIX + name, ""));
        try {
            return text.isEmpty() ? Optional.empty() : Optional.of(parse.apply(text));
        } catch (InvalidValue invalid) {
            throw new StartFailure(PREFIX + name + " " + invalid.reason() + ".");
        }
    }

    public Path path(String text) {
        try {
            String expanded = text.startsWith("~/") ? System.getProperty("user.home") + text.substring(1) : text;
            return workingDirectory.resolve(expanded).toAbsolutePath().normalize();
        } catch (InvalidPathException e) {
            throw new InvalidValue("must be a path that this system's locale can spell");
        }
    }

    /** The names that were asked for so far, which after {@link Settings#from} are all that there are. */
    public Set<String> knownNames() {
        return Set.copyOf(asked);
    }

    public List<String> unknownNames() {
        return values.keySet().stream()
                .filter(name -> name.startsWith(PREFIX)
                        && !asked.contains(name)
                        && !OF_COMMANDS.contains(name.substring(PREFIX.length())))
                .sorted()
                .toList();
    }

    /** For a part of a value that has no effect, but that need not stop the start. The reason follows the name. */
    void warn(String name, String reason) {
        warnings.add(PREFIX + name + " " + reason + ".");
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    static int port(String text) {
        return wholeNumber(text, 1, 65_535);
    }

    static int wholeNumber(String text, int min, int max) {
        if (!text.matches("[0-9]{1,9}") || Integer.parseInt(text) < min || Integer.parseInt(text) > max) {
            throw new InvalidValue("must be a whole number from " + min + " to " + max + ", not '" + text + "'");
        }
        return Integer.parseInt(text);
    }

    @SafeVarargs
    static <E extends WireName> E oneOf(String text, E... choices) {
        return Arrays.stream(choices)
                .filter(choice -> choice.wireName().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(
                        () -> new InvalidValue("must be one of " + WireName.choices(choices) + ", not '" + text + "'"));
    }
}
