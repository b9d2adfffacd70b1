package dev.latchkey.model.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.type.LogicalType;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Map;

/** The one JSON dialect of requests, replies and stored documents: snake_case, strict types, RFC 3339 times. */
public final class Json {
    public static final int MAX_DEPTH = 32;

    /** Given bytes, it replaces those that are not UTF-8 without a word, so check them first. */
    public static final ObjectMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    // The table of names that parsers share would keep thousands, of up to 50 KB each, from anyone's
                    // input.
                    .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build())
            .addModules(new JavaTimeModule(), new ValueTypes())
            .defaultLocale(Locale.ROOT)
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)

            // A record is its components, and a method such as isLive() is not a field.
            .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
            .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
            .withCoercionConfig(
                    LogicalType.Textual,
                    text -> text.setCoercion(CoercionInputShape.Integer, CoercionAction.Fail)
                            .setCoercion(CoercionInputShape.Float, CoercionAction.Fail)
                            .setCoercion(CoercionInputShape.Boolean, CoercionAction.Fail))
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS, DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
            .build();

    private Json() {}

    public static String write(Object value) {
        try {
            return MAPPER.writeValueAsString(value);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static ObjectNode tree(Object value) {
        return read(write(value), ObjectNode.class);
    }

    /** Reads what this server wrote. Fields of a newer release are passed over, so that nodes can upgrade in turn. */
    public static <T> T read(String json, Class<T> type) {
        try {
            return MAPPER.readerFor(type)
                    .without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                    .readValue(json);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads a stored document, taking from the defaults the fields that did not exist when it was written. */
    public static <T> T readOver(T defaults, String json, Class<T> type) {
        return read(fill(read(json, ObjectNode.class), tree(defaults)).toString(), type);
    }

    /** The document, with the defaults' value wherever it has none. */
    public static ObjectNode fill(ObjectNode document, ObjectNode defaults) {
        ObjectNode result = MAPPER.createObjectNode().setAll(document);
        for (Map.Entry<String, JsonNode> fallback : defaults.properties()) {
            JsonNode given = document.path(fallback.getKey());
            if (given.isMissingNode() || given.isNull()) {
                result.set(fallback.getKey(), fallback.getValue());
            } else if (given instanceof ObjectNode inner && fallback.getValue() instanceof ObjectNode innerDefaults) {
                result.set(fallback.getKey(), fill(inner, innerDefaults));
            }
        }
        return result;
    }

    /** A JSON merge patch (RFC 7386 section 2): objects merge, null removes, and anything else replaces. */
    public static JsonNode merge(JsonNode target, JsonNode patch) {
        if (!patch.isObject()) {
            return patch;
        }
        ObjectNode result = MAPPER.createObjectNode();
        if (target instanceof ObjectNode fields) {
            result.setAll(fields);
        }
        for (Map.Entry<String, JsonNode> change : patch.properties()) {
            if (change.getValue().isNull()) {
                result.remove(change.getKey());
            } else {
                result.set(change.getKey(), merge(result.path(change.getKey()), change.getValue()));
            }
        }
        return result;
    }
}
