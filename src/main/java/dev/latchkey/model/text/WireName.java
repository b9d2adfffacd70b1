package dev.latchkey.model.text;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** An enum whose constants are written in lower case in JSON and SQL. */
public interface WireName {
    String name();

    default String wireName() {
        return name().toLowerCase(Locale.ROOT);
    }

    static <E extends Enum<E> & WireName> Optional<E> find(Class<E> type, String wireName) {
        return InvalidValue.ifValid(() -> parse(type, wireName));
    }

    static <E extends Enum<E> & WireName> E parse(Class<E> type, String wireName) {
        return parse(type.getEnumConstants(), wireName);
    }

    static <E extends WireName> E parse(E[] constants, String wireName) {
        return Arrays.stream(constants)
                .filter(constant -> constant.wireName().equals(wireName))
                .findFirst()
                .orElseThrow(() -> new InvalidValue("must be one of " + choices(constants)));
    }

    static String choices(WireName[] constants) {
        return Arrays.stream(constants).map(WireName::wireName).collect(joining(", "));
    }
}
