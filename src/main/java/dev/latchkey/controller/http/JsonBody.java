package dev.latchkey.controller.http;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.error.FieldError;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.json.Patch;
import jakarta.validation.Validator;
import jakarta.validation.metadata.PropertyDescriptor;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** A request's JSON object. A route may take it apart into several records, and no field may be left over. */
public final class JsonBody {
    private static final PropertyNamingStrategies.NamingBase SNAKE_CASE =
            new PropertyNamingStrategies.SnakeCaseStrategy();

    private static final ObjectMapper NO_NULLS_IN_LISTS =
            Json.MAPPER.copy().setDefaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL));

    private final ObjectNode remaining;
    private final Validator validator;

    private final Set<String> replacedWhole;

    JsonBody(ObjectNode fields, Validator validator) {
        this(fields, validator, Set.of());
    }

    JsonBody(ObjectNode fields, Validator validator, Set<String> replacedWhole) {
        this.remaining = fields;
        this.validator = validator;
        this.replacedWhole = replacedWhole;
    }

    /** Takes out the fields of one record, with the defaults for those that are absent. */
    public <T extends Record> T take(Class<T> type, T defaults) {
        return bind(Json.fill(takeFields(type), optionalPart(defaults)), type);
    }

    /** Takes out the fields of one record as a JSON merge patch (RFC 7386), in which null restores the default. */
    public <T extends Record> Patch<T> takePatch(Class<T> type, T defaults) {
        ObjectNode changes = takeFields(type);
        return new Patch<>() {
            @Override
            public T applyTo(T current) {
                return bind(
                        Json.fill(
                                (ObjectNode) Json.merge(Json.tree(current).without(replacedWhole), changes),
                                optionalPart(defaults)),
                        type);
            }

            @Override
            public boolean sets(String field) {
                return changes.has(field);
            }
        };
    }

    /** Reads all that has not been taken. */
    public <T> T rest(Class<T> type) {
        return bind(remaining, type);
    }

    /** For a protocol in which unknown fields are no fault. */
    public ObjectNode fields() {
        return remaining;
    }

    public void requireNoOtherFields() {
        if (!remaining.isEmpty()) {
            throw Refusal.invalid(JsonFaults.shown(remaining.fieldNames().next()), JsonFaults.UNKNOWN_FIELD);
        }
    }

    private ObjectNode takeFields(Class<? extends Record> type) {
        ObjectNode taken = remaining.objectNode();
        for (var component : type.getRecordComponents()) {
            String field = SNAKE_CASE.translate(component.getName());
            if (remaining.has(field)) {
                taken.set(field, remaining.remove(field));
            }
        }
        return taken;
    }

    /** A required field has no default to fall back on. */
    private ObjectNode optionalPart(Record defaults) {
        Set<PropertyDescriptor> required =
                validator.getConstraintsForClass(defaults.getClass()).getConstrainedProperties();
        return Json.tree(defaults)
                .remove(required.stream()
                        .map(property -> SNAKE_CASE.translate(property.getPropertyName()))
                        .toList());
    }

    private <T> T bind(ObjectNode fields, Class<T> type) {
        T value;
        try {
            value = NO_NULLS_IN_LISTS.treeToValue(fields, type);
        } catch (JsonProcessingException e) {
            throw JsonFaults.refusalFor(e);
        }
        List<FieldError> errors = validator.validate(value).stream()
                .map(violation -> new FieldError(
                        SNAKE_CASE.translate(violation.getPropertyPath().toString()), violation.getMessage()))
                .sorted(Comparator.comparing(FieldError::field))
                .toList();
        if (!errors.isEmpty()) {
            throw Refusal.invalid(errors);
        }
        return value;
    }
}
