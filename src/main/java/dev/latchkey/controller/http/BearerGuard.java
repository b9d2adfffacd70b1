package dev.latchkey.controller.http;

import dev.latchkey.model.account.Manager;
import dev.latchkey.model.session.SignedIn;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.ext.Provider;
import java.util.Arrays;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;

/** Authorizes a request as its route's {@code @SecurityRequirement} says, before the body is read. */
@Provider
public class BearerGuard implements DynamicFeature {
    private final Call call;

    BearerGuard(Call call) {
        this.call = call;
    }

    @Override
    public void configure(ResourceInfo route, FeatureContext context) {
        Class<?> resource = route.getResourceClass();
        SecurityRequirement[] own = route.getResourceMethod().getAnnotationsByType(SecurityRequirement.class);
        List<SecurityRequirement> alternatives =
                List.of(own.length > 0 ? own : resource.getAnnotationsByType(SecurityRequirement.class));
        if (!alternatives.isEmpty()) {
            context.register(new Filter(
                    call,
                    alternatives.get(0).name(),
                    alternatives.stream()
                            .flatMap(one -> Arrays.stream(one.scopes()))
                            .toList()));
        } else if (resource.getAnnotation(Path.class).value().startsWith("/v1")) {
            throw new IllegalStateException(
                    route.getResourceMethod() + " is a management route with no @SecurityRequirement");
        }
    }

    /** Any one of the scopes will do. */
    private record Filter(Call call, String scheme, List<String> scopes) implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            switch (scheme) {
                case Security.USER -> {
                    SignedIn holder = call.signedIn();
                    if (!request.getMethod().equals("GET")
                            && !request.getMethod().equals("HEAD")) {
                        holder.requireInPerson();
                    }
                }
                case Security.OWNER -> call.manager().requireOwner();
                case Security.MANAGER -> {
                    Manager manager = call.manager();
                    // The App first: to another tenant it is missing, whatever their scopes.
                    if (call.namesApp()) {
                        call.managedApp();
                    }
                    manager.requireScope(scopes.stream()
                            .filter(manager.scopes()::contains)
                            .findFirst()
                            .orElse(scopes.get(0)));
                }
                default -> throw new IllegalStateException("no such security scheme: " + scheme);
            }
        }
    }
}
