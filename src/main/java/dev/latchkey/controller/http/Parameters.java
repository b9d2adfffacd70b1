package dev.latchkey.controller.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.text.InvalidValue;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.MediaType;
import java.net.URLDecoder;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The parameters of a query or a form. An empty one counts as absent (RFC 6749 section 3.1), and none may repeat. */
public final class Parameters {
    private final Map<String, List<String>> values;

    private Parameters(Map<String, List<String>> values) {
        this.values = values;
    }

    public static Parameters parse(@Nullable String encoded) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        for (String pair : requireNonNullElse(encoded, "").split("&", -1)) {
            int equals = pair.indexOf('=');
            if (equals > 0 && equals < pair.length() - 1) {
                values.computeIfAbsent(decode(pair.substring(0, equals)), name -> new ArrayList<>())
                        .add(decode(pair.substring(equals + 1)));
            }
        }
        return new Parameters(values);
    }

    public static Parameters ofQuery(RoutingContext http) {
        return parse(http.request().query());
    }

    public static boolean isForm(RoutingContext http) {
        String type = http.request().getHeader("Content-Type");
        return type == null || type.toLowerCase(Locale.ROOT).startsWith(MediaType.APPLICATION_FORM_URLENCODED);
    }

    public static Parameters ofForm(RoutingContext http, byte @Nullable [] body) {
        if (!isForm(http)) {
            throw Refusal.of(
                    Problem.MALFORMED_REQUEST, "Send the body as " + MediaType.APPLICATION_FORM_URLENCODED + ".");
        }

        return parse(body == null ? null : new String(body, UTF_8));
    }

    public Set<String> names() {
        return values.keySet();
    }

    public boolean has(String name) {
        return values.containsKey(name);
    }

    public <T> @Nullable T optional(String name, Function<String, T> type) {
        List<String> given = values.get(name);
        if (given == null) {
            return null;
        }
        if (given.size() > 1) {
            throw Refusal.invalid(name, "must not be repeated");
        }
        if (given.get(0).indexOf('\0') >= 0) {
            throw Refusal.invalid(name, "must not hold a NUL character");
        }
        try {
            return type.apply(given.get(0));
        } catch (InvalidValue invalid) {
            throw Refusal.invalid(name, invalid.reason());
        }
    }

    public <T> T required(String name, Function<String, T> type) {
        T value = optional(name, type);
        if (value == null) {
            throw Refusal.invalid(name, "is required");
        }
        return value;
    }

    public @Nullable String text(String name, int maxLength) {
        return optional(name, text -> {
            if (text.length() > maxLength) {
                throw new InvalidValue("must be at most " + maxLength + " characters");
            }
            return text;
        });
    }

    /** For a parameter that may repeat, as those of a group of checkboxes do. */
    public List<String> all(String name) {
        return values.getOrDefault(name, List.of());
    }

    public Parameters with(String name, String value) {
        Map<String, List<String>> more = new LinkedHashMap<>(values);
        more.put(name, List.of(value));
        return new Parameters(more);
    }

    public Parameters only(String... names) {
        return keeping(List.of(names)::contains);
    }

    public Parameters without(String... names) {
        return keeping(Predicate.not(List.of(names)::contains));
    }

    private Parameters keeping(Predicate<String> wanted) {
        Map<String, List<String>> kept = new LinkedHashMap<>(values);
        kept.keySet().removeIf(wanted.negate());
        return new Parameters(kept);
    }

    /** All of them again, as a query. */
    public String encoded() {
        return values.entrySet().stream()
                .flatMap(parameter ->
                        parameter.getValue().stream().map(value -> Urls.query(Map.of(parameter.getKey(), value))))
                .collect(joining("&"));
    }

    /** As it was typed, to show it again in a form. */
    public String raw(String name) {
        return values.getOrDefault(name, List.of("")).get(0);
    }

    public static int wholeNumber(String text) {
        if (!text.matches("[0-9]{1,9}")) {
            throw new InvalidValue("must be a whole number");
        }
        return Integer.parseInt(text);
    }

    public static Instant time(String text) {
        try {
            return Instant.parse(text);
        } catch (DateTimeParseException e) {
            throw new InvalidValue("must be a time");
        }
    }

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException e) {
            throw Refusal.of(
                    Problem.MALFORMED_REQUEST, "A parameter has a % that is not followed by two hexadecimal digits.");
        }
    }
}
