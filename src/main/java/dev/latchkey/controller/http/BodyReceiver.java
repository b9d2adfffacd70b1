package dev.latchkey.controller.http;

import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Receives a request's body on the event loop, so that a slow sender holds no thread. */
final class BodyReceiver {
    /** Ample for 64 KiB on the slowest mobile network. */
    private static final Duration TIMEOUT = Duration.ofSeconds(20);

    /** Many clients read no refusal until they have sent all. */
    private static final int MAX_DISCARDED_BYTES = 4 << 20;

    private BodyReceiver() {}

    /** Call it on the request's own context. */
    static CompletableFuture<byte[]> receive(RoutingContext http) {
        HttpServerRequest request = http.request();
        CompletableFuture<byte[]> body = new CompletableFuture<>();
        Buffer received = Buffer.buffer();
        if (http.response().closed()) {
            return CompletableFuture.failedFuture(brokeOff());
        }
        if (request.isEnded()) {
            return CompletableFuture.completedFuture(received.getBytes());
        }
        request.exceptionHandler(failure -> body.completeExceptionally(brokeOff()));
        request.endHandler(ended -> body.complete(received.getBytes()));
        request.handler(chunk -> {
            if (received.length() + chunk.length() > FrontDoor.MAX_BODY_BYTES) {
                body.completeExceptionally(Refusal.of(Problem.BODY_TOO_LARGE));
            } else if (!body.isDone()) {
                received.appendBuffer(chunk);
            }
            if (request.bytesRead() > MAX_DISCARDED_BYTES) {
                SlowClients.cutOff(http);
            }
        });
        if ("100-continue".equalsIgnoreCase(request.getHeader("Expect"))) {
            http.response().writeContinue();
        }
        request.resume();
        long timer = http.vertx()
                .setTimer(TIMEOUT.toMillis(), due -> body.completeExceptionally(Refusal.of(Problem.REQUEST_TIMEOUT)));
        return body.whenComplete((bytes, failure) -> http.vertx().cancelTimer(timer));
    }

    private static Refusal brokeOff() {
        return Refusal.of(Problem.MALFORMED_REQUEST, "The body broke off.");
    }
}
