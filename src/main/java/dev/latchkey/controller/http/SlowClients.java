package dev.latchkey.controller.http;

import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.net.impl.ConnectionBase;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;

/** A long reply is written by its worker thread, which a client could keep for good by not reading. */
public final class SlowClients {
    private static final Duration PERIOD = Duration.ofSeconds(10);
    private static final int MIN_BYTES_PER_PERIOD = 64 * 1024;

    private SlowClients() {}

    /** Not an export, whose reader may take its time since exports have turns of their own. */
    static void watchReply(RoutingContext http) {
        http.addHeadersEndHandler(ending -> {
            if (http.response().isChunked() && !http.normalizedPath().endsWith("/export")) {
                checkLater(http, -MIN_BYTES_PER_PERIOD);
            }
        });
    }

    /** An HTTP/2 connection may carry other people's requests, from a proxy. */
    public static void cutOff(RoutingContext http) {
        if (http.request().version() == HttpVersion.HTTP_2) {
            http.response().reset();
        } else {
            // Closing the connection itself would wait until all that is queued has been read.
            var unused = ((ConnectionBase) http.request().connection())
                    .channel()
                    .pipeline()
                    .firstContext()
                    .close();
        }
    }

    private static void checkLater(RoutingContext http, long writtenBefore) {
        HttpServerResponse response = http.response();
        http.vertx().setTimer(PERIOD.toMillis(), due -> {
            if (response.ended() || response.closed()) {
                return;
            }
            if (response.writeQueueFull() && response.bytesWritten() - writtenBefore < MIN_BYTES_PER_PERIOD) {
                cutOff(http);
            } else {
                checkLater(http, response.bytesWritten());
            }
        });
    }
}
