package dev.latchkey.controller.http;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.event.Caller;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.service.metrics.Metrics;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;
import org.jboss.logging.MDC;
import org.jspecify.annotations.Nullable;

/** Counts each request and writes its log line. Never the query, which holds the tokens of mailed links. */
@Singleton
class RequestLog {
    private static final Logger LOG = Logger.getLogger("dev.latchkey.http");

    /** As nginx logs a request whose client did not stay for the whole reply. */
    static final int CLIENT_LEFT = 499;

    private static final String ENTRY = "request-log";

    private final Metrics metrics;

    RequestLog(Metrics metrics) {
        this.metrics = metrics;
    }

    private record Entry(Caller caller, long startedAt, AtomicBoolean isWritten) {}

    void begin(RoutingContext http, Caller caller) {
        http.put(ENTRY, new Entry(caller, System.nanoTime(), new AtomicBoolean()));
        HttpServerResponse response = http.response();
        http.addEndHandler(ended -> end(http, response.ended() ? response.getStatusCode() : CLIENT_LEFT));
    }

    /** Only the first call counts. */
    void end(RoutingContext http, int status) {
        Entry entry = http.get(ENTRY);
        if (!entry.isWritten().getAndSet(true)) {
            long nanos = System.nanoTime() - entry.startedAt();
            String reason = http.get(ErrorReplies.REASON, status == CLIENT_LEFT ? "the connection closed" : null);
            metrics.request(Area.of(http.request().path()), status, nanos);
            write(http, entry.caller(), status, nanos, reason);
        }
    }

    /** Machine traffic that went well is too much for INFO. */
    private static void write(RoutingContext http, Caller caller, int status, long nanos, @Nullable String reason) {
        String path = http.request().path();
        boolean routine = status < 400
                && (path.contains("/oauth2/")
                        || path.contains("/.well-known/")
                        || path.startsWith("/health/")
                        || path.endsWith("/signed-in"));
        Logger.Level level = routine ? Logger.Level.DEBUG : Logger.Level.INFO;
        if (LOG.isEnabled(level)) {
            MDC.put("request_id", caller.requestId());
            MDC.put("address", requireNonNull(caller.address()).value());
            LOG.logf(
                    level,
                    "%s %s %d %d ms%s",
                    http.request().method(),
                    TypedText.printable(path, 200),
                    status,
                    TimeUnit.NANOSECONDS.toMillis(nanos),
                    reason == null ? "" : " (" + TypedText.printable(reason, 200) + ")");
            MDC.remove("request_id");
            MDC.remove("address");
        }
    }
}
