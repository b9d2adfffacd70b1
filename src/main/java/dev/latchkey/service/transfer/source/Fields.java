package dev.latchkey.service.transfer.source;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.provider.files.FieldNames;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The fields of one row, by their plain names. It remembers which have not been asked for. */
final class Fields {
    private static final Pattern UNSTORABLE = Pattern.compile("[\\x00\\p{Cs}]");
    private static final Pattern ESCAPED_NUL = Pattern.compile("(?<!\\\\)(\\\\\\\\)*+\\\\u0000");
    /** What keeps a spreadsheet from taking a value for a formula. */
    private static final Pattern GUARD = Pattern.compile("^'(?=\\s*[=+\\-@＝＋－＠])");

    /** No plain name has a space. */
    private static final String HIDDEN = "hidden ";

    private static final int MAX_NAME_LENGTH = 200;

    private final Map<String, Map.Entry<String, JsonNode>> all = new LinkedHashMap<>();
    private final Set<String> taken = new HashSet<>();
    private final boolean quotedByAuth0;

    Fields(JsonNode row) {
        row.forEachEntry(this::add);
        quotedByAuth0 = !isExact() && peek("email").asText().startsWith("'");
    }

    /** Of two names that are spelled alike, the later is read, and the other stays unread. */
    private void add(String name, JsonNode value) {
        String plain = FieldNames.plain(name);
        Map.Entry<String, JsonNode> earlier = all.put(plain, Map.entry(name, value));
        if (earlier != null && isEmpty(value)) {
            all.put(plain, earlier);
        } else if (earlier != null && !earlier.getValue().equals(value)) {
            all.put(plain + " " + earlier.getKey(), earlier);
        }
    }

    /** Whether the file has the column, though this row may leave it empty. */
    boolean has(String... names) {
        return Arrays.stream(names).anyMatch(all::containsKey);
    }

    /** Whether it is from our own export, which needs no cleaning. */
    boolean isExact() {
        return has(FieldNames.plain(OwnRows.MARK));
    }

    boolean isAddition() {
        return FieldNames.isAddition(all.keySet());
    }

    /** As the file spells it, and empty if it has no such field. */
    String nameOf(String plain) {
        Map.Entry<String, JsonNode> field = all.get(plain);
        return field == null ? "" : TypedText.printable(field.getKey(), MAX_NAME_LENGTH);
    }

    /** For a field that means here what another name means elsewhere. */
    void rename(String plain, String usual) {
        if (has(plain) && !has(usual)) {
            all.put(usual, all.remove(plain));
        }
    }

    /** Keeps fields from the readers that would mistake them. They count as unread. */
    void hide(String... names) {
        Arrays.stream(names).forEach(name -> rename(name, HIDDEN + name));
    }

    boolean isQuotedByAuth0() {
        return quotedByAuth0;
    }

    JsonNode peek(String name) {
        Map.Entry<String, JsonNode> field = all.get(name);
        return field == null ? MissingNode.getInstance() : field.getValue();
    }

    /** The first of these fields that has a value. A fault in it is given the field's name. */
    <T> @Nullable T node(Function<JsonNode, @Nullable T> type, String... names) {
        for (String name : names) {
            Map.Entry<String, JsonNode> field = all.get(name);
            if (field != null && taken.add(name) && !isEmpty(field.getValue())) {
                try {
                    return type.apply(field.getValue());
                } catch (InvalidValue invalid) {
                    throw new InvalidValue(field.getKey(), invalid.reason());
                }
            }
        }
        return null;
    }

    <T> @Nullable T take(Function<String, ? extends @Nullable T> type, String... names) {
        return node(
                value -> {
                    JsonNode inner = value.size() == 1 && value.has("$oid") ? value.get("$oid") : value;
                    if (inner.isContainerNode()) {
                        throw new InvalidValue("must be a single value");
                    }
                    String text = clean(inner.asText());
                    return text.isEmpty() ? null : type.apply(text);
                },
                names);
    }

    String text(String... names) {
        return requireNonNullElse(take(text -> text, names), "");
    }

    @Nullable Boolean flag(String... names) {
        return take(Spellings::truth, names);
    }

    /** JSON, or JSON inside a string. It is missing if there is none. */
    JsonNode json(String... names) {
        return requireNonNullElse(
                node(value -> value.isTextual() ? parse(clean(value.asText())) : storable(value), names),
                MissingNode.getInstance());
    }

    /** In any of the forms of {@link Lists}. */
    List<String> list(String... names) {
        return requireNonNullElse(
                node(
                        value -> items(value).orElse(List.of()).stream()
                                .map(this::checked)
                                .map(TypedText::trim)
                                .filter(item -> !item.isEmpty())
                                .toList(),
                        names),
                List.of());
    }

    /** False for one that holds objects without a name, such as the rows of a join table. */
    boolean isList(String name) {
        // A damaged value is left for list() to refuse by name.
        return InvalidValue.ifValid(() -> items(peek(name)).isPresent()).orElse(true);
    }

    private Optional<List<String>> items(JsonNode value) {
        return value.isTextual() ? Lists.ofText(clean(value.asText())) : Lists.ofJson(value);
    }

    /** Those whose name as it is written starts like this, by the rest of that name. */
    Map<String, String> startingWith(String prefix) {
        Map<String, String> found = new LinkedHashMap<>();
        all.forEach((plain, field) -> {
            if (field.getKey().regionMatches(true, 0, prefix, 0, prefix.length())
                    && !isEmpty(field.getValue())
                    && !plain.startsWith(HIDDEN)) {
                found.put(field.getKey().substring(prefix.length()), text(plain));
            }
        });
        return found;
    }

    /** The same as an object. Auth0 marks each string with an apostrophe, so a value without one is a number or a truth. */
    ObjectNode group(String prefix) {
        ObjectNode group = Json.MAPPER.createObjectNode();
        startingWith(prefix)
                .forEach((name, text) -> group.set(
                        name,
                        quotedByAuth0
                                        && peek(FieldNames.plain(prefix + name))
                                                .asText()
                                                .matches("true|false|-?(0|[1-9][0-9]{0,17})(\\.[0-9]{1,18})?")
                                ? parse(text)
                                : TextNode.valueOf(text)));
        return group;
    }

    /** For those whose value has been used, or follows from others. */
    void ignore(String... names) {
        taken.addAll(List.of(names));
    }

    /** The plain names of those that have a value and have not been asked for. */
    List<String> unreadNames() {
        return all.entrySet().stream()
                .filter(field -> !taken.contains(field.getKey())
                        && !isEmpty(field.getValue().getValue()))
                .map(Map.Entry::getKey)
                .toList();
    }

    static JsonNode parse(String json) {
        try {
            return storable(Json.MAPPER.readTree(json));
        } catch (JsonProcessingException | NumberFormatException e) {
            throw new InvalidValue("must be valid JSON");
        }
    }

    private static JsonNode storable(JsonNode value) {
        String json = value.toString();
        if (ESCAPED_NUL.matcher(json).find() || UNSTORABLE.matcher(json).find()) {
            throw damaged();
        }
        return value;
    }

    private String clean(String cell) {
        String text = TypedText.trim(checked(cell));
        return text.startsWith("'") && !isExact()
                ? TypedText.trim(
                        quotedByAuth0 ? text.substring(1) : GUARD.matcher(text).replaceFirst(""))
                : text;
    }

    private String checked(String text) {
        if (!TypedText.isPlain(text) && UNSTORABLE.matcher(text).find()) {
            throw damaged();
        }
        return text;
    }

    private static InvalidValue damaged() {
        return new InvalidValue("has a character that is damaged or not in the file's encoding");
    }

    private static boolean isEmpty(JsonNode value) {
        return value.isNull()
                || (value.isTextual() && value.asText().isBlank())
                || (value.isContainerNode() && value.isEmpty());
    }
}
