package dev.latchkey.controller.http;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.exc.InvalidNullException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TypedText;
import java.util.Collection;
import java.util.Map;
import java.util.regex.Pattern;

/** Says what is wrong with a JSON body in the caller's terms. It never quotes a value, which might be a password. */
final class JsonFaults {
    static final String UNKNOWN_FIELD = "is not a field of this request";

    /** PostgreSQL cannot store NUL, and half a surrogate pair has no UTF-8 form. */
    private static final Pattern UNSTORABLE = Pattern.compile("[\\x00\\p{Cs}]");

    private JsonFaults() {}

    static Refusal refusalFor(JsonProcessingException failure) {
        if (failure instanceof JsonMappingException mapping) {
            String path = mapping.getPath().stream()
                    .map(step -> step.getFieldName() == null ? "[" + step.getIndex() + "]" : "." + step.getFieldName())
                    .collect(joining());
            InvalidValue invalid =
                    failure.getCause() instanceof InvalidValue cause ? cause : new InvalidValue(expectation(mapping));
            path += invalid.field() == null ? "" : "." + invalid.field();
            if (!path.isEmpty()) {
                return Refusal.invalid(shown(path.substring(1)), invalid.reason());
            }
        }
        return Refusal.of(Problem.MALFORMED_REQUEST, syntaxFault(failure));
    }

    static void requireStorableText(JsonNode node, String path) {
        if (node.isTextual() && UNSTORABLE.matcher(node.asText()).find()) {
            throw unstorable(path);
        }
        if (node.isArray()) {
            node.forEach(item -> requireStorableText(item, path));
        }
        for (Map.Entry<String, JsonNode> field : node.properties()) {
            String top = path.isEmpty() ? field.getKey() : path;
            if (UNSTORABLE.matcher(field.getKey()).find()) {
                throw unstorable(top);
            }
            requireStorableText(field.getValue(), top);
        }
    }

    static String shown(String field) {
        return TypedText.printable(field, 100);
    }

    private static Refusal unstorable(String field) {
        return Refusal.invalid(shown(field), "must not hold a NUL character or half a surrogate pair");
    }

    private static String expectation(JsonMappingException failure) {
        if (failure instanceof UnrecognizedPropertyException) {
            return UNKNOWN_FIELD;
        }
        if (failure instanceof InvalidNullException) {
            return "must not be null or empty";
        }
        Class<?> type = failure instanceof MismatchedInputException mismatch ? mismatch.getTargetType() : null;
        if (type == null) {
            return "has a value that is out of range";
        }

        if (type == boolean.class || type == Boolean.class) {
            return "must be true or false";
        }
        if (type.isPrimitive() || Number.class.isAssignableFrom(type)) {
            return "must be a whole number";
        }
        return Collection.class.isAssignableFrom(type)
                ? "must be a list"
                : type == String.class ? "must be a string" : "must be an object";
    }

    private static String syntaxFault(JsonProcessingException failure) {
        if (failure instanceof StreamConstraintsException) {
            return "The body is nested more than " + Json.MAX_DEPTH
                    + " levels deep, or has a number or a name that is too long.";
        }
        JsonLocation at = failure.getLocation();
        String where = at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
        return (String.valueOf(failure.getOriginalMessage()).startsWith("Duplicate field")
                        ? "The body repeats a field"
                        : "The body is not valid JSON")
                + where + ".";
    }
}
