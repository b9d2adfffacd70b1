package dev.latchkey.controller.http;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.app.App;
import dev.latchkey.model.id.AppId;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.limit.Admission;
import dev.latchkey.service.limit.Admissions;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Starts a request's {@link Admission} before its route, and keeps it for whoever finds out more about the sender. */
@Singleton
public class RequestLimits {
    private static final String KEY = Admission.class.getName();
    private static final CompletableFuture<Optional<App>> NO_APP = CompletableFuture.completedFuture(Optional.empty());

    private final Admissions admissions;
    private final AppDirectory apps;
    private final BackendCalls backends;

    RequestLimits(Admissions admissions, AppDirectory apps, BackendCalls backends) {
        this.admissions = admissions;
        this.apps = apps;
        this.backends = backends;
    }

    public static Admission of(RoutingContext http) {
        return http.get(KEY);
    }

    /** Null for a request that no limit has seen. */
    static @Nullable Admission ifAny(RoutingContext http) {
        return http.get(KEY);
    }

    CompletableFuture<Void> admit(RoutingContext http) {
        LimitedRoute route = routeOf(http);
        if (route.isFree()) {
            return CompletableFuture.completedFuture(null);
        }
        Admission.Kind kind = route.kind();
        Admission admission = admissions.start(kind);
        http.put(KEY, admission);
        if (kind == Admission.Kind.REVOCATION && !route.onlyReads()) {
            admission.revokes(route.toString());
        }
        String address = requireNonNull(Callers.of(http).address()).subscriber();
        AppId named = route.app();
        return (named == null ? NO_APP : apps.find(named)).thenCompose(app -> {
            CompletableFuture<Void> charged = admission.chargeAddress(route.realm(app.isPresent()) + " " + address);
            return (app.isPresent() && route.takesBackends()
                            ? charged.thenCompose(done -> backends.admit(http, route, app.get(), admission))
                            : charged)
                    .thenRun(admission::requireEntry);
        });
    }

    /** A preflight goes as the request that it asks about, or a browser could not send a revocation. */
    private static LimitedRoute routeOf(RoutingContext http) {
        HttpServerRequest request = http.request();
        HttpMethod method =
                Cors.isPreflight(request) && "DELETE".equals(request.getHeader("Access-Control-Request-Method"))
                        ? HttpMethod.DELETE
                        : request.method();
        try {
            return LimitedRoute.of(method, http.normalizedPath());
        } catch (IllegalArgumentException badEscape) {
            return LimitedRoute.of(method, "/");
        }
    }
}
