package dev.latchkey.controller.http;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.config.Settings;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.service.limit.Admission;
import dev.latchkey.service.transfer.Imports;
import dev.latchkey.service.upkeep.Health;
import io.quarkus.vertx.http.runtime.VertxHttpRecorder;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.WebApplicationException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.regex.Pattern;

/** What happens to every request before its route, in this order: date, URL, id, headers, CORS, size limit, rate limit. */
@Singleton
class FrontDoor {
    static final int MAX_BODY_BYTES = 64 * 1024;

    /** As in application.properties, which holds HTTP/1 to them. */
    private static final int MAX_URI_BYTES = 32 * 1024;

    private static final int MAX_HEADER_BYTES = 48 * 1024;

    /** Ahead of Quarkus's own size check, whose refusal has no body. */
    private static final int PRIORITY = 1000;

    private static final Pattern UPLOAD = Pattern.compile("/v1/apps/\\w+/imports/?|/dashboard/files/\\w+/imports");
    /** Just after that of Quarkus's own size limit, which is set for uploads. */
    private static final int AFTER_SIZE_LIMIT = -1;

    private final Callers callers;
    private final Cors cors;
    private final RequestLimits limits;
    private final ErrorReplies errors;
    private final PublicUrl publicUrl;
    private final RequestLog log;
    private final Settings settings;
    private final Health health;
    private final DateHeader date;

    FrontDoor(
            Callers callers,
            Cors cors,
            RequestLimits limits,
            ErrorReplies errors,
            PublicUrl publicUrl,
            RequestLog log,
            Settings settings,
            Health health,
            DateHeader date) {
        this.callers = callers;
        this.cors = cors;
        this.limits = limits;
        this.errors = errors;
        this.publicUrl = publicUrl;
        this.log = log;
        this.settings = settings;
        this.health = health;
        this.date = date;
    }

    void register(@Observes Filters filters) {
        filters.register(this::admit, PRIORITY);
    }

    /** For what fails outside the routes. Quarkus's own handler would log the URL, with any token in it. */
    void register(@Observes Router router) {
        router.route().order(Integer.MIN_VALUE).handler(this::receive).failureHandler(this::fail);
        router.errorHandler(400, this::fail);
        router.route().order(AFTER_SIZE_LIMIT).handler(http -> {
            // A body in chunks states no length, and is cut off as it is read.
            if (!isUpload(http)) {
                http.put(VertxHttpRecorder.MAX_REQUEST_SIZE_KEY, 2L * MAX_BODY_BYTES);
            }
            http.next();
        });
    }

    private void receive(RoutingContext http) {
        date.addTo(http.response());
        String escaped = RequestTargets.escapedIfNeeded(http.request());
        if (escaped == null) {
            http.next();
        } else {
            http.reroute(escaped);
        }
    }

    private void fail(RoutingContext http) {
        if (!http.response().headWritten()) {
            Throwable failure = http.statusCode() == 500 && http.failure() != null
                    ? http.failure()
                    : new WebApplicationException(Math.max(400, http.statusCode()));
            errors.replyTo(http, failure).writeTo(date.addTo(http.response()));
        }
    }

    private void admit(RoutingContext http) {
        Caller caller = callers.identify(http);
        log.begin(http, caller);
        http.response()
                .putHeader(Callers.REQUEST_ID_HEADER, caller.requestId())
                .putHeader("X-Content-Type-Options", "nosniff");
        http.addHeadersEndHandler(ending -> conclude(http));

        MultiMap headers = http.request().headers();
        // Many clients label even an empty POST as a form, which a JSON route would refuse.
        if ("0".equals(headers.get("Content-Length"))) {
            headers.remove("Content-Type");
        }
        CompletableFuture<Void> admitted = cors.apply(http).thenCompose(applied -> checkLimits(http));
        if (admitted.isDone()) {
            proceed(http, admitted);
        } else {
            // The body must wait until the route is ready to read it.
            http.request().pause();
            var context = http.vertx().getOrCreateContext();
            var unused = admitted.whenComplete((done, failure) -> context.runOnContext(now -> proceed(http, admitted)));
        }
    }

    private CompletableFuture<Void> checkLimits(RoutingContext http) {
        if (http.request().version() == HttpVersion.HTTP_2) {
            checkHeadSize(http.request());
        }
        String length = http.request().getHeader("Content-Length");
        if (length != null && Long.parseLong(length) > (isUpload(http) ? Imports.MAX_BYTES : MAX_BODY_BYTES)) {
            throw isUpload(http) ? Imports.tooLarge() : Refusal.of(Problem.BODY_TOO_LARGE);
        }
        if (http.request().path().startsWith("/health/")) {
            return CompletableFuture.completedFuture(null);
        }
        if (!settings.node().servesApi()) {
            throw Refusal.of(Problem.NOT_FOUND, "This node is a worker and serves no API.");
        }
        // Before any limit is counted, or a client that keeps trying would use up its mail for nothing.
        if (!health.databaseIsUp()) {
            throw Refusal.retryLater(Problem.UNAVAILABLE, Duration.ofSeconds(2), "PostgreSQL is away");
        }
        return limits.admit(http);
    }

    /** HTTP/2 has one limit for both, whose refusal has no body. So that one is set higher. */
    private static void checkHeadSize(HttpServerRequest request) {
        if (request.uri().length() > MAX_URI_BYTES) {
            throw Refusal.of(Problem.URI_TOO_LONG);
        }
        int size = 0;
        for (Map.Entry<String, String> header : request.headers()) {
            size += header.getKey().length() + header.getValue().length();
        }
        if (size > MAX_HEADER_BYTES) {
            throw Refusal.of(Problem.HEADERS_TOO_LARGE);
        }
    }

    static boolean isUpload(RoutingContext http) {
        String path = http.request().path();
        return path.contains("/imports")
                && http.request().method().equals(HttpMethod.POST)
                && UPLOAD.matcher(path).matches();
    }

    private void proceed(RoutingContext http, CompletableFuture<Void> admitted) {
        try {
            admitted.join();
        } catch (CompletionException refused) {
            http.request().resume();
            errors.replyTo(http, refused).writeTo(http.response());
            return;
        }
        if (Cors.isPreflight(http.request())) {
            http.request().resume();
            http.response().setStatusCode(204).end();
        } else {
            http.next();
        }
    }

    private void conclude(RoutingContext http) {
        HttpServerResponse response = http.response();
        Admission admission = RequestLimits.ifAny(http);
        if (admission != null && response.getStatusCode() < 400 && !Cors.isPreflight(http.request())) {
            admission.succeeded();
        }
        if (!response.headers().contains("Cache-Control")) {
            response.putHeader("Cache-Control", "no-store");
        }
        if (publicUrl.isHttps()) {
            response.putHeader("Strict-Transport-Security", "max-age=31536000");
        }
    }
}
