package dev.latchkey.controller.openapi;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.media.Content;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** Finds the named schemas that operations lead to, directly or through other schemas. */
final class SchemaUses {
    private SchemaUses() {}

    static Set<String> inRequests(OpenAPI api) {
        return reachedBy(
                api,
                operation -> Stream.concat(
                        Stream.ofNullable(operation.getRequestBody()).flatMap(body -> schemasOf(body.getContent())),
                        each(operation.getParameters()).map(Parameter::getSchema)));
    }

    static Set<String> inReplies(OpenAPI api) {
        return reachedBy(
                api,
                operation -> operation.getResponses().getAPIResponses().values().stream()
                        .flatMap(reply -> schemasOf(reply.getContent())));
    }

    static String nameIn(Schema reference) {
        return reference.getRef().replaceFirst(".*/", "");
    }

    private static Set<String> reachedBy(OpenAPI api, Function<Operation, Stream<Schema>> roots) {
        Set<String> names = new HashSet<>();
        api.getPaths().getPathItems().values().stream()
                .flatMap(item -> item.getOperations().values().stream())
                .flatMap(roots)
                .forEach(root -> collect(root, api.getComponents().getSchemas(), names));
        return names;
    }

    private static void collect(@Nullable Schema schema, Map<String, Schema> named, Set<String> names) {
        if (schema == null) {
            return;
        }
        if (schema.getRef() != null && names.add(nameIn(schema))) {
            collect(named.get(nameIn(schema)), named, names);
        }
        Stream.of(
                        Arrays.asList(schema.getItems(), schema.getAdditionalPropertiesSchema()),
                        schema.getAllOf(),
                        schema.getOneOf(),
                        schema.getProperties() == null
                                ? null
                                : schema.getProperties().values())
                .flatMap(SchemaUses::each)
                .forEach(part -> collect(part, named, names));
    }

    private static Stream<Schema> schemasOf(@Nullable Content content) {
        return content == null
                ? Stream.empty()
                : content.getMediaTypes().values().stream().map(body -> body.getSchema());
    }

    private static <T> Stream<T> each(@Nullable Collection<T> items) {
        return items == null ? Stream.empty() : items.stream();
    }
}
