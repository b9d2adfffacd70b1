package dev.latchkey.controller.http;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http2.Http2Error;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.net.impl.ConnectionBase;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/** Uploads and long replies are read and written by their worker thread, which a client could keep for good by stalling. */
public final class SlowClients {
    private static final String IS_DOWNLOAD = "is-download";
    private static final Duration PERIOD = Duration.ofSeconds(30);
    private static final int MIN_BYTES_PER_PERIOD = 128 * 1024;

    private SlowClients() {}

    /** The reply's own headers cannot tell, since Quarkus adds them only after {@link #watch} has looked. */
    public static void expectDownload(RoutingContext http) {
        http.put(IS_DOWNLOAD, true);
    }

    /** A file may take as long as it keeps moving. Any other reply must be read within one period. */
    static void watch(RoutingContext http) {
        HttpServerRequest request = http.request();
        HttpServerResponse response = http.response();
        if (FrontDoor.isUpload(http)) {
            requireProgress(http, request::bytesRead, () -> !request.isEnded());
        }
        http.addHeadersEndHandler(ending -> {
            if (http.get(IS_DOWNLOAD, false)) {
                requireProgress(http, response::bytesWritten, response::writeQueueFull);
            } else if (response.isChunked()) {
                afterPeriod(http, () -> giveUp(http));
            }
        });
    }

    /** From any thread, and also if the client has left. An HTTP/2 connection may carry other people's requests, from a proxy. */
    static void cutOff(RoutingContext http) {
        if (http.request().version() == HttpVersion.HTTP_2) {
            // RFC 9113 section 8.1: after a whole reply, NO_ERROR asks for no more of the request.
            http.response().reset((http.response().ended() ? Http2Error.NO_ERROR : Http2Error.CANCEL).code());
            return;
        }
        // Closing the connection itself would wait until all that is queued has been read. A closed one has no
        // handlers.
        ChannelHandlerContext nearestToSocket = ((ConnectionBase) http.request().connection())
                .channel()
                .pipeline()
                .firstContext();
        if (nearestToSocket != null) {
            var unused = nearestToSocket.close();
        }
    }

    private static void giveUp(RoutingContext http) {
        http.put(ErrorReplies.REASON, "the client was too slow");
        cutOff(http);
    }

    private static void requireProgress(RoutingContext http, LongSupplier bytes, BooleanSupplier waitsForClient) {
        long before = bytes.getAsLong();
        afterPeriod(http, () -> {
            if (waitsForClient.getAsBoolean() && bytes.getAsLong() - before < MIN_BYTES_PER_PERIOD) {
                giveUp(http);
            } else {
                requireProgress(http, bytes, waitsForClient);
            }
        });
    }

    /** Unless the request has ended by then. */
    private static void afterPeriod(RoutingContext http, Runnable check) {
        // Nothing would cancel the timer any more, and it keeps the whole reply on the heap.
        if (http.response().closed()) {
            return;
        }
        long timer = http.vertx().setTimer(PERIOD.toMillis(), due -> {
            if (!http.response().ended() && !http.response().closed()) {
                check.run();
            }
        });
        http.addEndHandler(ended -> http.vertx().cancelTimer(timer));
    }
}
