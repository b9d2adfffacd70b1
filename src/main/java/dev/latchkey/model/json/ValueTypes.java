package dev.latchkey.model.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;
import com.fasterxml.jackson.databind.module.SimpleModule;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.WireName;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads every {@link TextValue} through its constructor, enums by their {@link WireName}, and times in RFC 3339 alone. */
final class ValueTypes extends SimpleModule {
    private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");

    ValueTypes() {
        addDeserializer(Instant.class, new FromText<>(ValueTypes::time, true));
        addSerializer(WireName.class, new JsonSerializer<>() {
            @Override
            public void serialize(WireName constant, JsonGenerator json, SerializerProvider serializers)
                    throws IOException {
                json.writeString(constant.wireName());
            }
        });
        setDeserializerModifier(new BeanDeserializerModifier() {
            @Override
            public JsonDeserializer<?> modifyEnumDeserializer(
                    DeserializationConfig config, JavaType type, BeanDescription bean, JsonDeserializer<?> standard) {
                return type.getRawClass().getEnumConstants() instanceof WireName[] constants
                        ? new FromText<>(text -> WireName.parse(constants, text), false)
                        : standard;
            }

            @Override
            public JsonDeserializer<?> modifyDeserializer(
                    DeserializationConfig config, BeanDescription bean, JsonDeserializer<?> standard) {
                Class<?> type = bean.getBeanClass();
                return TextValue.class.isAssignableFrom(type) ? new FromText<>(constructorOf(type), true) : standard;
            }
        });
    }

    private static Instant time(String text) {
        InvalidValue notATime = new InvalidValue("must be an RFC 3339 time such as 2030-01-31T12:00:00Z");
        try {
            Instant time = OffsetDateTime.parse(text.strip()).toInstant().truncatedTo(ChronoUnit.MICROS);
            if (time.isBefore(Instant.EPOCH) || time.isAfter(LATEST)) {
                throw notATime;
            }
            return time;
        } catch (DateTimeParseException e) {
            throw notATime;
        }
    }

    private static Function<String, Object> constructorOf(Class<?> type) {
        Constructor<?> constructor;
        try {
            constructor = type.getConstructor(String.class);
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException(type + " must be a public record of one string", e);
        }
        return text -> {
            try {
                return constructor.newInstance(text);
            } catch (InvocationTargetException e) {
                throw e.getCause() instanceof InvalidValue invalid ? invalid : new IllegalStateException(e);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        };
    }

    private static final class FromText<T> extends JsonDeserializer<T> {
        private final Function<String, T> parse;

        private final boolean emptyIsAbsent;

        FromText(Function<String, T> parse, boolean emptyIsAbsent) {
            this.parse = parse;
            this.emptyIsAbsent = emptyIsAbsent;
        }

        @Override
        public @Nullable T deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            if (!parser.hasToken(JsonToken.VALUE_STRING)) {
                throw new InvalidValue("must be a string");
            }
            String text = parser.getText();
            try {
                return parse.apply(text);
            } catch (InvalidValue invalid) {
                // A form field left empty means the same as a field left out.
                if (text.isEmpty() && emptyIsAbsent) {
                    return null;
                }
                throw invalid;
            }
        }
    }
}
