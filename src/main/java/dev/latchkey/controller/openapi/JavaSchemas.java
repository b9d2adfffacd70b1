package dev.latchkey.controller.openapi;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.WireName;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.jboss.jandex.ClassInfo;
import org.jboss.jandex.IndexView;
import org.jspecify.annotations.Nullable;

/** Corrects the scanner's schemas from their classes. It knows nothing of value types, wire names or {@code @Nullable}. */
final class JavaSchemas {
    private final Map<String, List<Class<?>>> classesByName;

    JavaSchemas(IndexView index) {
        classesByName = index.getKnownClasses().stream()
                .filter(known -> known.isRecord() || known.isEnum())
                .filter(known -> known.name().toString().startsWith("dev.latchkey."))
                .map(JavaSchemas::load)
                .collect(Collectors.groupingBy(JavaSchemas::schemaName));
    }

    /** A field that a request may leave out has a default, so only the schemas of replies require all that is never null. */
    void correct(OpenAPI api) {
        Map<String, Schema> schemas = Map.copyOf(api.getComponents().getSchemas());
        Set<String> inRequests = SchemaUses.inRequests(api);
        schemas.forEach((name, schema) -> classOf(name, schema)
                .ifPresent(type ->
                        api.getComponents().addSchema(name, corrected(schema, type, !inRequests.contains(name)))));
    }

    private static Schema corrected(Schema schema, Class<?> type, boolean isReply) {
        if (TextValue.class.isAssignableFrom(type)) {
            return OASFactory.createSchema().addType(Schema.SchemaType.STRING);
        }
        if (type.getEnumConstants() instanceof WireName[] constants) {
            return schema.enumeration(
                    Arrays.stream(constants).<Object>map(WireName::wireName).toList());
        }
        if (!type.isRecord()) {
            return schema;
        }
        Map<String, Schema> scanned = schema.getProperties();
        List<String> required = new ArrayList<>(requireNonNullElse(schema.getRequired(), List.of()));
        schema.setProperties(null);
        fieldsOf(type).forEach(field -> {
            Schema value = requireNonNull(scanned.get(field.name()));
            schema.addProperty(field.name(), field.presence() == Presence.MAY_BE_NULL ? orNull(value) : value);
            if (isReply && field.presence() != Presence.MAY_BE_ABSENT && !required.contains(field.name())) {
                required.add(field.name());
            }
        });
        return schema.required(required.isEmpty() ? null : required);
    }

    private enum Presence {
        ALWAYS,
        MAY_BE_NULL,
        MAY_BE_ABSENT
    }

    private record Field(String name, Presence presence) {}

    private static Stream<Field> fieldsOf(Class<?> type) {
        return Arrays.stream(type.getRecordComponents())
                .filter(component -> !component.getAccessor().isAnnotationPresent(JsonIgnore.class))
                .flatMap(component -> component.getAccessor().isAnnotationPresent(JsonUnwrapped.class)
                        ? fieldsOf(component.getType())
                                .map(field ->
                                        isNullable(component) ? new Field(field.name(), Presence.MAY_BE_ABSENT) : field)
                        : Stream.of(new Field(jsonName(component), presenceOf(component))));
    }

    private static Presence presenceOf(RecordComponent component) {
        JsonInclude include = Optional.ofNullable(component.getAccessor().getAnnotation(JsonInclude.class))
                .orElse(component.getDeclaringRecord().getAnnotation(JsonInclude.class));
        if (include == null || include.value() == JsonInclude.Include.ALWAYS) {
            return isNullable(component) ? Presence.MAY_BE_NULL : Presence.ALWAYS;
        }
        return isNullable(component) || include.value() != JsonInclude.Include.NON_NULL
                ? Presence.MAY_BE_ABSENT
                : Presence.ALWAYS;
    }

    private static boolean isNullable(RecordComponent component) {
        return component.getAnnotatedType().isAnnotationPresent(Nullable.class);
    }

    private static String jsonName(RecordComponent component) {
        JsonProperty named = component.getAccessor().getAnnotation(JsonProperty.class);
        return named == null
                ? PropertyNamingStrategies.SnakeCaseStrategy.INSTANCE.translate(component.getName())
                : named.value();
    }

    static Schema orNull(Schema value) {
        return OASFactory.createSchema()
                .addOneOf(value)
                .addOneOf(OASFactory.createSchema().addType(Schema.SchemaType.NULL));
    }

    /** Several classes may have one name, and the scanner then numbers them. It names a page after its items. */
    private Optional<Class<?>> classOf(String name, Schema schema) {
        Set<String> properties = schema.getProperties() == null
                ? Set.of()
                : schema.getProperties().keySet();
        return classesByName.getOrDefault(name.replaceFirst("^(Page)[A-Z].*|[0-9]$", "$1"), List.of()).stream()
                .filter(type -> type.isEnum()
                        ? schema.getEnumeration() != null
                        : fieldsOf(type).allMatch(field -> properties.contains(field.name())))
                .max(Comparator.comparing(
                        type -> type.isEnum() ? 0 : fieldsOf(type).count()));
    }

    private static String schemaName(Class<?> type) {
        var declared = type.getAnnotation(org.eclipse.microprofile.openapi.annotations.media.Schema.class);
        return declared == null || declared.name().isEmpty() ? type.getSimpleName() : declared.name();
    }

    private static Class<?> load(ClassInfo known) {
        try {
            return Class.forName(known.name().toString(), false, JavaSchemas.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(known.name() + " is in the index but not compiled", e);
        }
    }
}
