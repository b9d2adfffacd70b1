package dev.latchkey.controller.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import jakarta.validation.Validator;
import java.util.Set;

/** The fields of a form as changes to a record, so that a form and a JSON patch pass through the same rules. */
public final class FormPatch {
    private FormPatch() {}

    /** A field that was left empty removes its value. */
    public static JsonBody of(Parameters form, Validator validator, String... names) {
        ObjectNode fields = Json.MAPPER.createObjectNode();
        for (String name : names) {
            fields.put(name, form.raw(name).isBlank() ? null : form.required(name, String::strip));
        }
        return new JsonBody(fields, validator);
    }

    /** A form shows some objects whole, and those replace what is stored instead of being merged into it. */
    public static JsonBody of(ObjectNode fields, Validator validator, Set<String> replacedWhole) {
        JsonFaults.requireStorableText(fields, "");
        return new JsonBody(fields, validator, replacedWhole);
    }
}
