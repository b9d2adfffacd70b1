package dev.latchkey.controller.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.CHOICES;
import static dev.latchkey.controller.dashboard.view.Input.Kind.JSON;
import static dev.latchkey.controller.dashboard.view.Input.Kind.LINES;
import static dev.latchkey.controller.dashboard.view.Input.Kind.NUMBER;
import static dev.latchkey.controller.dashboard.view.Input.Kind.PASSWORD;
import static dev.latchkey.controller.dashboard.view.Input.Kind.SWITCH;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.controller.dashboard.view.Editor;
import dev.latchkey.controller.dashboard.view.Input;
import dev.latchkey.controller.http.FormPatch;
import dev.latchkey.controller.http.JsonBody;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TypedText;
import jakarta.validation.Validator;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Moves values between an editor and the JSON of the management API, so that both pass through the same rules. */
record Inputs(List<Input> all) {
    private static final String SHOWN = "shown";

    static Inputs of(Input... inputs) {
        return new Inputs(List.of(inputs));
    }

    Inputs and(Input... more) {
        return new Inputs(Stream.concat(all.stream(), Arrays.stream(more)).toList());
    }

    /** After a refusal they show what was typed, and otherwise what is stored. Passwords are never shown. */
    List<Editor.Control> controls(JsonNode stored, Parameters typed, @Nullable Refusal refusal) {
        return all.stream()
                .map(input -> new Editor.Control(
                        input,
                        input.kind() == Input.Kind.PASSWORD
                                ? List.of()
                                : refusal != null
                                        ? typed.all(input.name())
                                        : shown(
                                                input,
                                                stored.at("/" + input.name().replace('.', '/'))),
                        refusal == null ? "" : faultOf(input, refusal)))
                .toList();
    }

    /** Marks what a form showed when it was opened. A form that was refused keeps the marks that it had. */
    static String marksOf(List<Editor.Control> controls, Parameters typed, @Nullable Refusal refusal) {
        return refusal != null
                ? typed.raw(SHOWN)
                : controls.stream()
                        .map(control -> markOf(control.input(), control.values()))
                        .collect(joining(" "));
    }

    JsonBody read(Parameters typed, Validator validator) {
        return read(typed, input -> false, validator);
    }

    /** Only what was changed in the form, so that it does not undo what others have written since it was opened. */
    JsonBody changes(Parameters typed, Validator validator) {
        return read(typed, input -> typed.raw(SHOWN).contains(markOf(input, typed.all(input.name()))), validator);
    }

    private static String markOf(Input input, List<String> values) {
        return Digest.of(input.name() + "="
                        + String.join("\n", values).replace("\r\n", "\n").strip())
                .value()
                .substring(0, 12);
    }

    private JsonBody read(Parameters typed, Predicate<Input> untouched, Validator validator) {
        ObjectNode fields = Json.MAPPER.createObjectNode();
        for (Input input : all) {
            String[] path = input.name().split("\\.", -1);
            if (input.kind() != Input.Kind.HEADING
                    && (input.kind() != Input.Kind.PASSWORD || typed.has(input.name()))) {
                (path.length == 1 ? fields : fields.withObjectProperty(path[0]))
                        .set(path[path.length - 1], valueOf(input, typed));
            }
        }
        Set<String> whole = all.stream()
                .filter(input -> input.kind() == Input.Kind.JSON)
                .map(Input::name)
                .collect(Collectors.toSet());
        // A group that was left empty, such as the terms, is removed.
        fields.properties().stream()
                .filter(field -> field.getValue().isObject()
                        && !whole.contains(field.getKey())
                        && field.getValue().valueStream().allMatch(JsonNode::isNull))
                .forEach(field -> field.setValue(fields.nullNode()));
        for (Input input : all) {
            String[] path = input.name().split("\\.", -1);
            if (untouched.test(input)
                    && (path.length == 1 ? fields : fields.path(path[0])) instanceof ObjectNode parent) {
                parent.remove(path[path.length - 1]);
            }
        }
        return FormPatch.of(
                fields, validator, whole.stream().filter(fields::has).collect(Collectors.toSet()));
    }

    private static JsonNode valueOf(Input input, Parameters typed) {
        String name = input.name();
        String text = typed.raw(name);
        return Json.MAPPER.valueToTree(
                switch (input.kind()) {
                    case SWITCH -> typed.has(name);
                    case CHOICES -> typed.all(name);
                    case LINES ->
                        text.lines()
                                .map(TypedText::trim)
                                .filter(line -> !line.isEmpty())
                                .toList();
                    case PASSWORD -> text;
                    case NUMBER ->
                        text.isBlank() ? null : typed.required(name, number -> Parameters.wholeNumber(number.strip()));
                    case JSON -> text.isBlank() ? null : typed.required(name, Inputs::json);
                    default -> text.isBlank() ? null : text.strip();
                });
    }

    private static JsonNode json(String text) {
        try {
            return Json.MAPPER.readTree(text);
        } catch (JsonProcessingException | NumberFormatException e) {
            throw new InvalidValue("must be valid JSON, such as {\"plan\": \"pro\"}");
        }
    }

    private static List<String> shown(Input input, JsonNode value) {
        if (value.isMissingNode() || value.isNull() || (value.isBoolean() && !value.booleanValue())) {
            return List.of();
        }
        if (input.kind() == Input.Kind.JSON) {
            return List.of(value.toPrettyString());
        }
        return (value.isArray() ? value.valueStream() : Stream.of(value))
                .map(JsonNode::asText)
                .toList();
    }

    private static String faultOf(Input input, Refusal refusal) {
        return refusal.errors().stream()
                .filter(error ->
                        !input.name().isEmpty() && error.field().matches(Pattern.quote(input.name()) + "([.\\[].*)?"))
                .map(error -> input.label() + " " + error.message() + ".")
                .collect(joining(" "));
    }
}
