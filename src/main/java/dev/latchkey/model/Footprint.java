package dev.latchkey.model;

import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Estimates the bytes that a value takes on the heap, for bounds that a tenant's large values must not slip through. */
public final class Footprint {
    /** An object's header and a few fields, or a collection's place for it. */
    private static final int OBJECT = 32;

    private static final ClassValue<List<Method>> ACCESSORS = new ClassValue<>() {
        @Override
        protected List<Method> computeValue(Class<?> type) {
            Method[] accessors = Arrays.stream(type.getRecordComponents())
                    .map(RecordComponent::getAccessor)
                    .toArray(Method[]::new);
            Method.setAccessible(accessors, true);
            return List.of(accessors);
        }
    };

    private Footprint() {}

    /** It looks into texts, records, arrays, maps and whatever can be iterated. Anything else counts as small. */
    public static long of(@Nullable Object value) {
        if (value == null || value instanceof Boolean || value instanceof Enum) {
            return 0;
        }
        if (value instanceof String text) {
            // One letter beyond Latin-1 makes Java spend two bytes on each.
            return OBJECT + 2L * text.length();
        }
        if (value instanceof Map.Entry<?, ?> entry) {
            return OBJECT + of(entry.getKey()) + of(entry.getValue());
        }
        if (value instanceof Map<?, ?> map) {
            return ofAll(map.entrySet());
        }
        if (value instanceof Object[] array) {
            return ofAll(Arrays.asList(array));
        }
        if (value instanceof Iterable<?> items) {
            return ofAll(items);
        }
        return value instanceof Record fields ? ofFields(fields) : OBJECT;
    }

    private static long ofAll(Iterable<?> items) {
        long bytes = 2 * OBJECT;
        for (Object item : items) {
            bytes += Integer.BYTES + of(item);
        }
        return bytes;
    }

    private static long ofFields(Record fields) {
        long bytes = OBJECT;
        for (Method accessor : ACCESSORS.get(fields.getClass())) {
            try {
                bytes += of(accessor.invoke(fields));
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        }
        return bytes;
    }
}
