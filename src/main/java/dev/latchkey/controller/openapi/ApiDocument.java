package dev.latchkey.controller.openapi;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.latchkey.controller.http.BackendCalls;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Callers;
import dev.latchkey.controller.http.Security;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.PathItem;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.parameters.Parameter;
import org.eclipse.microprofile.openapi.models.responses.APIResponse;
import org.eclipse.microprofile.openapi.models.security.SecurityScheme;
import org.jboss.jandex.IndexView;
import org.jboss.resteasy.reactive.ResponseStatus;

/** Adds to the OpenAPI document what holds for many routes, so that no route has to repeat it. */
public class ApiDocument implements OASFilter {
    /** By operation id, which is the method's name. The scanner does not read @ResponseStatus. */
    private final Map<String, String> statuses;

    private final JavaSchemas schemas;

    public ApiDocument(IndexView index) {
        schemas = new JavaSchemas(index);
        statuses = index.getAnnotations(ResponseStatus.class).stream()
                .collect(Collectors.toMap(
                        status -> status.target().asMethod().name(),
                        status -> Integer.toString(status.value().asInt()),
                        (one, same) -> one));
    }

    @Override
    public void filterOpenAPI(OpenAPI api) {
        api.getComponents()
                .addSecurityScheme(Security.USER, bearer("An end user's access token of the App in the path."))
                .addSecurityScheme(Security.OWNER, bearer("The access token of the Account's owner."))
                .addSecurityScheme(
                        Security.MANAGER,
                        bearer(
                                "The owner's access token, or a token of credentials with the scope that the route names."));
        api.getComponents()
                .addSchema(
                        "Metadata",
                        OASFactory.createSchema()
                                .addType(Schema.SchemaType.OBJECT)
                                .additionalPropertiesSchema(OASFactory.createSchema()));

        api.getComponents().addSchema("KeySet", api.getComponents().getSchemas().get("Metadata"));
        api.getPaths().getPathItems().forEach(this::complete);
        schemas.correct(api);
        api.getPaths().getPathItems().values().stream()
                .map(PathItem::getPATCH)
                .filter(Objects::nonNull)
                .flatMap(patch -> patch.getRequestBody().getContent().getMediaTypes().values().stream())
                .forEach(body -> body.setSchema(
                        patchOf(body.getSchema(), api.getComponents().getSchemas())));
        Set<String> unused = new HashSet<>(api.getComponents().getSchemas().keySet());
        unused.removeAll(SchemaUses.inRequests(api));
        unused.removeAll(SchemaUses.inReplies(api));
        unused.forEach(api.getComponents()::removeSchema);
    }

    @Override
    public Schema filterSchema(Schema schema) {
        return schema.getAllOf() != null && schema.getAllOf().size() == 1
                ? schema.getAllOf().get(0)
                : schema;
    }

    /** RFC 7386: every field may be left out, and null resets it. */
    private static Schema patchOf(Schema whole, Map<String, Schema> named) {
        Schema patch = OASFactory.createSchema().addType(Schema.SchemaType.OBJECT);
        for (Schema part : requireNonNullElse(whole.getAllOf(), List.of(whole))) {
            requireNonNull(named.get(SchemaUses.nameIn(part)))
                    .getProperties()
                    .forEach((name, value) ->
                            patch.addProperty(name, value.getOneOf() == null ? JavaSchemas.orNull(value) : value));
        }
        return patch;
    }

    private void complete(String path, PathItem item) {
        for (Operation operation : item.getOperations().values()) {
            List<Parameter> declared = requireNonNullElse(operation.getParameters(), List.of());
            if (path.contains("{app}")
                    && declared.stream()
                            .noneMatch(parameter -> parameter.getName().equals("app"))) {
                operation.addParameter(text("app", Parameter.In.PATH).required(true));
            }
            if (operation.getTags().contains("Sign-in")) {
                operation.addParameter(text("Latchkey-Refresh-Token", Parameter.In.HEADER)
                        .description("Send `cookie` to get the refresh token in an HttpOnly cookie."));
                operation.addParameter(text(Call.DEVICE_HEADER, Parameter.In.HEADER)
                        .description("The `device_token` of an earlier sign-in, to skip the second factor."));
            }
            addBackendHeaders(path, operation);
            String status = statuses.get(operation.getOperationId());
            APIResponse success = operation
                    .getResponses()
                    .getAPIResponses()
                    .values()
                    .iterator()
                    .next();
            if (status != null || success.getContent() == null) {
                operation.setResponses(OASFactory.createAPIResponses()
                        .addAPIResponse(requireNonNullElse(status, "204"), success.description("Success")));
            }
            if (operation.getSecurity() == null) {
                operation.setSecurity(List.of());
            }
            operation
                    .getResponses()
                    .addAPIResponse(
                            "4XX",
                            path.contains("/oauth2/")
                                    ? error("application/json", "OAuthError")
                                    : error("application/problem+json", "Problem"));
        }
    }

    private static void addBackendHeaders(String path, Operation operation) {
        boolean signInApi = path.startsWith("/apps/{app}/v1/") || path.endsWith("/oauth2/userinfo");
        if (signInApi) {
            operation.addParameter(text(BackendCalls.CLIENT_HEADER, Parameter.In.HEADER)
                    .description("How a backend authenticates as its first-party client: `Basic` with its id and"
                            + " secret, or `Bearer` with its machine token."));
        }
        if (signInApi || path.matches(".*/oauth2/(token|introspect|revoke|par|device)")) {
            operation.addParameter(text(Callers.VISITOR_HEADER, Parameter.In.HEADER)
                    .description("The end user's IP address, for limits, sessions and events. It is believed only"
                            + " from a first-party client that authenticates."));
        }
    }

    private static Parameter text(String name, Parameter.In place) {
        return OASFactory.createParameter()
                .name(name)
                .in(place)
                .schema(OASFactory.createSchema().addType(Schema.SchemaType.STRING));
    }

    private static APIResponse error(String mediaType, String schema) {
        return OASFactory.createAPIResponse()
                .description("The request was refused.")
                .content(OASFactory.createContent()
                        .addMediaType(
                                mediaType,
                                OASFactory.createMediaType()
                                        .schema(OASFactory.createSchema().ref(schema))));
    }

    private static SecurityScheme bearer(String description) {
        return OASFactory.createSecurityScheme()
                .type(SecurityScheme.Type.HTTP)
                .scheme("bearer")
                .bearerFormat("JWT")
                .description(description);
    }
}
