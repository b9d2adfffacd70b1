package dev.latchkey.provider.outbound;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClientRequest;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/**
 * Connects by the first route that works. As in RFC 8305 section 5, the next is begun when one fails or is slow, and the
 * slow one runs on. Nothing is sent before there is a winner, so a request reaches one server only.
 */
final class ConnectionRace {
    private static final Duration HEAD_START = Duration.ofMillis(500);

    private final Vertx vertx;
    private final List<Route> routes;
    private final Function<Route, Future<HttpClientRequest>> connect;
    private final Promise<HttpClientRequest> winner = Promise.promise();
    private int begun;
    private int failed;

    ConnectionRace(Vertx vertx, List<Route> routes, Function<Route, Future<HttpClientRequest>> connect) {
        this.vertx = vertx;
        this.routes = routes;
        this.connect = connect;
    }

    /** Call it once the winner has its listeners, which then run on the event loop and miss no part of a reply. */
    void start() {
        begin(0);
    }

    Future<HttpClientRequest> winner() {
        return winner.future();
    }

    /** Ends the winner's request, or the race if it is still on. */
    void abandon() {
        winner.tryFail("abandoned");
        winner.future().onSuccess(HttpClientRequest::reset);
    }

    private void begin(int index) {
        if (!takeTurn(index)) {
            return;
        }
        Route route = routes.get(index);
        if (index + 1 < routes.size()) {
            vertx.setTimer(HEAD_START.toMillis(), id -> begin(index + 1));
        }
        connect.apply(route)
                .onSuccess(call -> {
                    // Its failures show in the reply. Without a handler they would be logged as well.
                    call.exceptionHandler(failure -> {});
                    call.connection().exceptionHandler(failure -> {});
                    if (!winner.tryComplete(call)) {
                        call.reset();
                    }
                })
                .onFailure(failure -> {
                    if (isLastToFail()) {
                        winner.tryFail(route.explain(failure));
                    }
                    begin(index + 1);
                });
    }

    private synchronized boolean takeTurn(int index) {
        if (index != begun || index == routes.size() || winner.future().isComplete()) {
            return false;
        }
        begun++;
        return true;
    }

    private synchronized boolean isLastToFail() {
        failed++;
        return failed == routes.size();
    }
}
