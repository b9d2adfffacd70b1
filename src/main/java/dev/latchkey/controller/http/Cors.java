package dev.latchkey.controller.http;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.model.app.App;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.client.ClientDirectory;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Lets the origins that an App allows call its APIs from a browser. The management API allows none. */
@Singleton
public class Cors {
    private static final Pattern APP_API = Pattern.compile("/apps/([a-z0-9_]+)/(v1/.*|oauth2/(?!authorize|logout).*)");
    private static final CompletableFuture<Void> DONE = CompletableFuture.completedFuture(null);

    private final AppDirectory apps;
    private final PublicUrl publicUrl;
    private final ClientDirectory clients;

    Cors(AppDirectory apps, PublicUrl publicUrl, ClientDirectory clients) {
        this.apps = apps;
        this.publicUrl = publicUrl;
        this.clients = clients;
    }

    static boolean isPreflight(HttpServerRequest request) {
        return request.method().equals(HttpMethod.OPTIONS)
                && request.getHeader("Access-Control-Request-Method") != null;
    }

    /** Whether a page at this origin may use the App's cookies. */
    public boolean trusts(App app, String origin) {
        return Stream.concat(Stream.of(publicUrl.origin()), app.settings().allowedOrigins().stream())
                .anyMatch(allowed -> allowed.value().equals(origin));
    }

    CompletableFuture<Void> apply(RoutingContext http) {
        String path = http.request().path();
        if (path.contains("/.well-known/")
                || path.equals("/openapi.json")
                || path.equals("/assets/webauthn.js")
                || path.endsWith("/latchkey.js")
                || path.endsWith("/latchkey.d.ts")) {
            allow(http, "*");
            return DONE;
        }
        String origin = http.request().getHeader("Origin");
        Matcher api = APP_API.matcher(origin == null ? "" : path);
        if (origin == null || !api.matches()) {
            return DONE;
        }
        http.response().putHeader("Vary", "Origin");
        return InvalidValue.ifValid(() -> new AppId(api.group(1)))
                .map(id -> apps.load(id).thenCompose(app -> allowIfKnown(http, app, origin, api.group(2))))
                .orElse(DONE);
    }

    /** The OAuth endpoints and /v1/me use no cookies, and are also open to the pages that the App's clients return to. */
    private CompletableFuture<Void> allowIfKnown(RoutingContext http, App app, String origin, String route) {
        if (trusts(app, origin)) {
            allow(http, origin).putHeader("Access-Control-Allow-Credentials", "true");
            return DONE;
        }
        // Anyone may have a client here, so there is no list of their origins to go by.
        if (route.startsWith("oauth2/")
                && (app.settings().dynamicRegistration() || app.settings().takesMetadataDocuments())) {
            allow(http, "*");
            return DONE;
        }
        return !route.startsWith("oauth2/") && !route.startsWith("v1/me")
                ? DONE
                : clients.anyAt(app.id(), origin).thenAccept(known -> {
                    if (known) {
                        allow(http, origin);
                    }
                });
    }

    private static HttpServerResponse allow(RoutingContext http, String origin) {
        HttpServerResponse response = http.response().putHeader("Access-Control-Allow-Origin", origin);
        if (!isPreflight(http.request())) {
            return response.putHeader("Access-Control-Expose-Headers", "Retry-After, WWW-Authenticate, X-Request-Id");
        }
        return response.putHeader("Access-Control-Allow-Methods", "GET, POST, PUT, PATCH, DELETE")
                .putHeader(
                        "Access-Control-Allow-Headers",
                        requireNonNullElse(http.request().getHeader("Access-Control-Request-Headers"), "Content-Type"))
                .putHeader("Access-Control-Max-Age", "600");
    }
}
