package dev.latchkey.controller.http;

import dev.latchkey.config.Settings;
import dev.latchkey.model.Futures;
import dev.latchkey.service.metrics.Metrics;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/** Serves the metrics on a port of their own, which the operator can keep from the public. */
@Singleton
class MetricsServer {
    private final Vertx vertx;
    private final Metrics metrics;
    private final Settings settings;
    private final DateHeader date;

    MetricsServer(Vertx vertx, Metrics metrics, Settings settings, DateHeader date) {
        this.vertx = vertx;
        this.metrics = metrics;
        this.settings = settings;
        this.date = date;
    }

    void start(@Observes StartupEvent event) {
        Integer port = settings.node().metricsPort();
        if (port != null) {
            Futures.await(vertx.createHttpServer()
                    .requestHandler(this::answer)
                    .listen(port, settings.host())
                    .toCompletionStage());
        }
    }

    private void answer(HttpServerRequest request) {
        date.addTo(request.response());
        if (!request.path().equals("/metrics")) {
            request.response().setStatusCode(404).end("The metrics are at /metrics.\n");
            return;
        }
        vertx.executeBlocking(metrics::scrape)
                .onSuccess(text -> request.response()
                        .putHeader("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
                        .end(text))
                .onFailure(failure -> request.response().setStatusCode(503).end("The metrics cannot be read now.\n"));
    }
}
