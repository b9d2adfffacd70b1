package dev.latchkey.service.transfer.source;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.text.InvalidValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The ways in which files write a list of names. Each reader gives nothing for a value that is no such list. */
final class Lists {
    private static final Pattern SEPARATOR = Pattern.compile("[|,;]");
    private static final Pattern ARRAY_ITEM = Pattern.compile("\"((?:[^\"\\\\]|\\\\.)*+)\"|[^{},]++");
    /** A key with its value, as JSON, Python, Ruby and JavaScript print them. */
    private static final Pattern MAPPING = Pattern.compile("(?i)[\"']\\s*+:|=>|:\\s*+(true|false)\\s*+[,}]");

    private static final Pattern PHP_ARRAY = Pattern.compile("(?s)a:[0-9]++:\\{(.*)}");
    private static final Pattern PHP_ENTRY =
            Pattern.compile("s:[0-9]++:\"([^\"]*+)\";[bi]:([01]);|i:[0-9]++;s:[0-9]++:\"([^\"]*+)\";");

    private Lists() {}

    /** An array, or an object that says of each name whether it holds. */
    static Optional<List<String>> ofJson(JsonNode value) {
        if (value.isObject() && !value.path("name").isTextual()) {
            return value.valueStream().allMatch(flag -> flag.isNull() || Spellings.isTruth(flag.asText()))
                    ? Optional.of(value.propertyStream()
                            .filter(entry -> !entry.getValue().isNull()
                                    && Spellings.truth(entry.getValue().asText()))
                            .map(Map.Entry::getKey)
                            .toList())
                    : Optional.empty();
        }
        List<JsonNode> items = value.isArray() ? value.valueStream().toList() : List.of(value);
        return items.stream()
                        .allMatch(item ->
                                !item.isContainerNode() || item.path("name").isTextual())
                ? Optional.of(items.stream()
                        .map(item -> (item.isObject() ? item.path("name") : item).asText(""))
                        .toList())
                : Optional.empty();
    }

    /** JSON, an array of PostgreSQL or of PHP's serialize(), or names with separators. */
    static Optional<List<String>> ofText(String text) {
        if (text.startsWith("[")) {
            return ofJson(Fields.parse(text));
        }
        Matcher php = PHP_ARRAY.matcher(text);
        if (php.matches()) {
            return ofPhp(php.group(1));
        }
        if (!text.startsWith("{") || !text.endsWith("}")) {
            return Optional.of(Arrays.asList(SEPARATOR.split(text)));
        }
        if (MAPPING.matcher(text).find()) {
            return InvalidValue.ifValid(() -> Fields.parse(text)).flatMap(Lists::ofJson);
        }
        return Optional.of(ARRAY_ITEM
                .matcher(text)
                .results()
                .filter(item -> !item.group().strip().equalsIgnoreCase("null"))
                .map(item ->
                        item.group(1) == null ? item.group() : item.group(1).replaceAll("\\\\(.)", "$1"))
                .toList());
    }

    private static Optional<List<String>> ofPhp(String entries) {
        List<String> names = new ArrayList<>();
        Matcher entry = PHP_ENTRY.matcher(entries);
        for (int at = 0; at < entries.length(); at = entry.end()) {
            if (!entry.region(at, entries.length()).lookingAt()) {
                return Optional.empty();
            }
            if (!"0".equals(entry.group(2))) {
                names.add(entry.group(1) == null ? entry.group(3) : entry.group(1));
            }
        }
        return Optional.of(names);
    }
}
