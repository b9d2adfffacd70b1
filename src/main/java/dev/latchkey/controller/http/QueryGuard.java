package dev.latchkey.controller.http;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.text.TypedText;
import io.vertx.core.MultiMap;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.ext.Provider;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jboss.resteasy.reactive.RestQuery;

/**
 * Refuses the query parameters that a route of the management API or of /v1/me does not declare, since a filter that is
 * ignored answers another question than the one that was asked. OAuth endpoints must ignore them (RFC 6749 section 3.1).
 */
@Provider
public class QueryGuard implements DynamicFeature {
    private static final Pattern GUARDED = Pattern.compile("(/v1|/apps/\\{app}/v1/me)(/.*)?");

    private final Call call;

    QueryGuard(Call call) {
        this.call = call;
    }

    /** A name that starts with _ is left alone, as scripts add one to get past caches. */
    public static void requireKnown(Collection<String> given, Collection<String> known) {
        for (String name : given) {
            if (!name.startsWith("_") && !known.contains(name)) {
                throw Refusal.invalid(
                        TypedText.printable(name, 100),
                        known.isEmpty()
                                ? "is not a query parameter of this route, which takes none"
                                : "is not one of the options " + String.join(", ", known));
            }
        }
    }

    @Override
    public void configure(ResourceInfo route, FeatureContext context) {
        Method method = route.getResourceMethod();
        if (!GUARDED.matcher(route.getResourceClass().getAnnotation(Path.class).value())
                        .matches()
                || method.isAnnotationPresent(ChecksOwnQuery.class)) {
            return;
        }
        Map<String, AnnotatedElement> declared = new LinkedHashMap<>();
        for (Parameter parameter : method.getParameters()) {
            declare(parameter, parameter.getName(), declared);
            if (parameter.isAnnotationPresent(BeanParam.class)) {
                declareFields(parameter.getType(), declared);
            }
        }
        // Clients page through every list alike, also through those that are short enough to come whole.
        if (method.getReturnType() == Page.class) {
            declareFields(Paging.class, declared);
        }
        // After the BearerGuard, so that a caller without the right learns nothing else.
        context.register(new Filter(call, declared), Priorities.USER + 1);
    }

    private static void declareFields(Class<?> bean, Map<String, AnnotatedElement> declared) {
        for (Field field : bean.getDeclaredFields()) {
            declare(field, field.getName(), declared);
        }
    }

    private static void declare(AnnotatedElement element, String javaName, Map<String, AnnotatedElement> declared) {
        RestQuery query = element.getAnnotation(RestQuery.class);
        if (query != null) {
            declared.put(query.value().isEmpty() ? javaName : query.value(), element);
        }
    }

    private record Filter(Call call, Map<String, AnnotatedElement> declared) implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            // The router would take it for the end of a value.
            if (requireNonNullElse(call.http().request().query(), "").contains(";")) {
                throw Refusal.of(Problem.MALFORMED_REQUEST, "Write a semicolon in the query as %3B.");
            }
            // As the router has read them, with the empty ones.
            MultiMap given = call.http().queryParams();
            requireKnown(given.entries().stream().map(Map.Entry::getKey).toList(), declared.keySet());
            declared.forEach((name, element) -> {
                List<String> values = given.getAll(name);
                if (values.size() > 1) {
                    throw Refusal.invalid(name, "must not be repeated");
                }
                if (element.isAnnotationPresent(ExactFilter.class)
                        && values.stream().anyMatch(String::isBlank)) {
                    throw Refusal.invalid(name, "must not be blank");
                }
            });
        }
    }
}
