package dev.latchkey.controller.http;

import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import io.quarkus.vertx.VertxOptionsCustomizer;
import io.vertx.core.VertxOptions;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.impl.HttpServerConnection;
import io.vertx.core.metrics.MetricsOptions;
import io.vertx.core.net.SocketAddress;
import io.vertx.core.spi.metrics.HttpServerMetrics;
import io.vertx.core.spi.metrics.VertxMetrics;
import io.vertx.core.spi.observability.HttpRequest;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/**
 * Says why a request that is not valid HTTP/1, or is too long, was refused. Vert.x answers those with an empty body, and
 * Quarkus offers no way to set its handler for them. So it is set on the connection from the metrics hook, which is the
 * only one that sees a request before that handler does.
 */
@Singleton
class UnreadableRequests implements VertxOptionsCustomizer {
    /** These are made on first use, since Vert.x is set up before the settings are at hand. */
    private final Provider<ErrorReplies> errors;

    private final Provider<DateHeader> date;

    UnreadableRequests(Provider<ErrorReplies> errors, Provider<DateHeader> date) {
        this.errors = errors;
        this.date = date;
    }

    @Override
    @SuppressWarnings("deprecation") // Its replacement is on a builder that Quarkus does not hand out.
    public void accept(VertxOptions options) {
        options.setMetricsOptions(new MetricsOptions().setEnabled(true).setFactory(given -> new VertxMetrics() {
            @Override
            public HttpServerMetrics<?, ?, ?> createHttpServerMetrics(HttpServerOptions server, SocketAddress address) {
                return new Hook();
            }
        }));
    }

    private final class Hook implements HttpServerMetrics<Object, Object, Object> {
        @Override
        public @Nullable Object requestBegin(Object socket, HttpRequest begun) {
            if (begun instanceof HttpServerRequest request
                    && request.decoderResult().isFailure()
                    && request.connection() instanceof HttpServerConnection connection) {
                connection.invalidRequestHandler(UnreadableRequests.this::refuse);
            }
            return null;
        }
    }

    private void refuse(HttpServerRequest request) {
        Throwable cause = request.decoderResult().cause();
        Refusal refusal = cause instanceof TooLongHttpLineException
                ? Refusal.of(Problem.URI_TOO_LONG)
                : cause instanceof TooLongHttpHeaderException
                        ? Refusal.of(Problem.HEADERS_TOO_LARGE)
                        : Refusal.of(Problem.MALFORMED_REQUEST, "The request line or a header is not valid HTTP.");
        errors.get()
                .render(request, refusal)
                .with("Connection", "close")
                .writeTo(date.get().addTo(request.response()));
        request.connection().close();
    }
}
