package dev.latchkey.model.text;

import com.fasterxml.jackson.annotation.JsonValue;

/**
 * A value written as one string in JSON, forms and SQL. An implementation is a record whose constructor normalises the
 * string and throws {@link InvalidValue} for one that it cannot take.
 */
public interface TextValue {
    @JsonValue
    String value();
}
