package dev.latchkey.controller.http;

import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.turns.Turn;
import dev.latchkey.model.turns.Turns;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Receives a request's body on the event loop, so that a slow sender holds no thread. */
@Singleton
class BodyReceiver {
    /** A body that comes within this time needs no turn, so no number of slow ones can hold it up. */
    private static final Duration GRACE = Duration.ofSeconds(1);

    /** Ample for 64 KiB on the slowest mobile network. */
    private static final Duration TIMEOUT = Duration.ofSeconds(20);

    /** Many clients read no refusal until they have sent all. */
    private static final int MAX_DISCARDED_BYTES = 4 << 20;

    /** Bounds the memory that half-sent bodies take. */
    private final Turns slowBodies = Turns.of("a slow body", 512, 3);

    /** Call it on the request's own context. */
    CompletableFuture<byte[]> receive(RoutingContext http, Owner owner) {
        if (http.response().closed()) {
            return CompletableFuture.failedFuture(brokeOff());
        }
        if (http.request().isEnded()) {
            return CompletableFuture.completedFuture(new byte[0]);
        }
        CompletableFuture<byte[]> body = read(http);
        unlessDone(
                http,
                body,
                GRACE,
                () -> slowBodies
                        .tryTake(owner)
                        .ifPresentOrElse(
                                turn -> awaitInTurn(http, body, turn),
                                () -> body.completeExceptionally(Refusal.retryLater(
                                        Problem.UNAVAILABLE, GRACE, owner.account() + " has too many slow bodies"))));
        return body;
    }

    private static void awaitInTurn(RoutingContext http, CompletableFuture<byte[]> body, Turn turn) {
        var unused = body.whenComplete((bytes, failure) -> turn.close());
        unlessDone(
                http,
                body,
                TIMEOUT.minus(GRACE),
                () -> body.completeExceptionally(Refusal.of(Problem.REQUEST_TIMEOUT)));
    }

    private static CompletableFuture<byte[]> read(RoutingContext http) {
        HttpServerRequest request = http.request();
        CompletableFuture<byte[]> body = new CompletableFuture<>();
        Buffer received = Buffer.buffer();
        request.exceptionHandler(failure -> body.completeExceptionally(brokeOff()));
        request.endHandler(ended -> body.complete(received.getBytes()));
        request.handler(chunk -> {
            if (received.length() + chunk.length() > FrontDoor.MAX_BODY_BYTES) {
                body.completeExceptionally(Refusal.of(Problem.BODY_TOO_LARGE));
            } else {
                received.appendBuffer(chunk);
            }
        });
        if ("100-continue".equalsIgnoreCase(request.getHeader("Expect"))) {
            http.response().writeContinue();
        }
        request.resume();
        var unused = body.whenComplete((bytes, failure) -> {
            if (failure != null && !request.isEnded()) {
                discardRest(http);
            }
        });
        return body;
    }

    /** New handlers, since the connection may stay open and the old ones hold what was received. */
    private static void discardRest(RoutingContext http) {
        http.request().exceptionHandler(failure -> {}).endHandler(null).handler(chunk -> {
            if (http.request().bytesRead() > MAX_DISCARDED_BYTES) {
                SlowClients.cutOff(http);
            }
        });
    }

    private static void unlessDone(RoutingContext http, CompletableFuture<?> body, Duration wait, Runnable action) {
        long timer = http.vertx().setTimer(wait.toMillis(), due -> action.run());
        var unused = body.whenComplete((bytes, failure) -> http.vertx().cancelTimer(timer));
    }

    private static Refusal brokeOff() {
        return Refusal.of(Problem.MALFORMED_REQUEST, "The body broke off.");
    }
}
