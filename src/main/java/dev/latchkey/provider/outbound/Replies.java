package dev.latchkey.provider.outbound;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientResponse;
import java.time.Duration;

/** The two ways to read a reply. */
final class Replies {
    private static final int MAX_BYTES = 256 * 1024;
    private static final Duration DRAIN_TIME = Duration.ofSeconds(1);

    private Replies() {}

    static Future<OutboundReply> whole(HttpClientResponse response) {
        Promise<OutboundReply> reply = Promise.promise();
        Buffer body = Buffer.buffer();
        response.exceptionHandler(reply::tryFail)
                .endHandler(end -> reply.tryComplete(of(response, body.toString(UTF_8))));
        response.handler(chunk -> {
            if (body.length() + chunk.length() > MAX_BYTES) {
                reply.tryFail("the reply is larger than 256 KiB");
            } else {
                body.appendBuffer(chunk);
            }
        });
        return reply.future();
    }

    /** A short body is drained, so that its connection can serve again. A long or slow one is cut off. */
    static Future<OutboundReply> statusOnly(Vertx vertx, HttpClientResponse response) {
        long timer =
                vertx.setTimer(DRAIN_TIME.toMillis(), id -> response.request().reset());
        whole(response).onComplete(body -> {
            vertx.cancelTimer(timer);
            if (body.failed()) {
                response.request().reset();
            }
        });
        return Future.succeededFuture(of(response, ""));
    }

    private static OutboundReply of(HttpClientResponse response, String body) {
        return new OutboundReply(
                response.statusCode(),
                body,
                requireNonNullElse(response.getHeader("Cache-Control"), ""),
                requireNonNullElse(response.getHeader("Retry-After"), "").strip());
    }
}
