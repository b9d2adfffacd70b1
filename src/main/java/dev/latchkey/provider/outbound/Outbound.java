package dev.latchkey.provider.outbound;

import dev.latchkey.config.ServerUrl;
import dev.latchkey.config.Settings;
import dev.latchkey.model.Futures;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.turns.Turns;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.PoolOptions;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The only way to a URL that a tenant or a client supplied. It resolves the name itself and connects to the very address
 * that it checked, so a name cannot change its answer in between. It follows no redirect, and caps size and time.
 * Accounts take turns, and one that has too many calls under way is refused with 503.
 */
@Singleton
public class Outbound {
    public static final Duration TIMEOUT = Duration.ofSeconds(10);

    private static final int MAX_HEADER_BYTES = 64 * 1024;

    /** Each call and each place in its queue holds a worker thread, so together they stay below the number of those. */
    private static final int MAX_CALLS = 96;

    private static final int MAX_WAITING_CALLS = 32;

    /** Above the outbox's threads, which take turns already. It bounds the look-ups that outlive their tries. */
    private static final int MAX_DELIVERIES = 320;

    private final Turns calls =
            Turns.of("an outbound call", MAX_CALLS, 2).withQueue(MAX_WAITING_CALLS, Duration.ofSeconds(3));

    /** Apart, so that a tenant's dead webhook does not hold up its own sign-ins. */
    private final Turns deliveries = Turns.of("a delivery", MAX_DELIVERIES, 3);

    private final Vertx vertx;
    private final Routes routes;
    private final AddressPolicy policy;
    private final HttpClient client;

    Outbound(Vertx vertx, Settings settings) {
        this.vertx = vertx;
        policy = new AddressPolicy(settings.outbound().allow());
        routes = new Routes(policy, settings.outbound().proxy());
        client = vertx.createHttpClient(
                new HttpClientOptions()
                        .setConnectTimeout((int) TIMEOUT.toMillis())
                        .setKeepAliveTimeout(2)
                        .setMaxHeaderSize(MAX_HEADER_BYTES)
                        .setForceSni(true),
                // Tenants may use one host, and must not wait for each other's connections to it.
                new PoolOptions().setHttp1MaxSize(MAX_CALLS + MAX_DELIVERIES));
    }

    /** Refuses, when it is entered, a URL that could never be called. What a name leads to is checked at each call. */
    public void requireCallable(String field, WebUrl url) {
        URI uri = URI.create(url.value());
        String host = uri.getHost().equalsIgnoreCase("localhost")
                ? "127.0.0.1"
                : uri.getHost().replaceAll("[\\[\\]]", "");
        boolean callable = InvalidValue.ifValid(() -> new IpAddress(host))
                .map(address -> policy.permits(address, Route.isTls(uri)))
                .orElse(Route.isTls(uri) || !policy.allowed().isEmpty());
        if (!callable) {
            throw Refusal.invalid(field, Routes.NOT_PERMITTED);
        }
    }

    public OutboundReply send(Owner owner, OutboundRequest request) {
        try (Errand errand = new Errand(calls, owner, TIMEOUT)) {
            return call(errand, request, routes.checked(uriOf(request), errand), Replies::whole);
        }
    }

    /** For a notice, which has arrived once the status says so. The reply's body is left out, whatever it is. */
    public OutboundReply deliver(Owner owner, OutboundRequest request) {
        try (Errand errand = new Errand(deliveries, owner, TIMEOUT)) {
            return call(
                    errand,
                    request,
                    routes.checked(uriOf(request), errand),
                    response -> Replies.statusOnly(vertx, response));
        }
    }

    /** For a URL that is built in or that the operator set, which may lead anywhere. */
    public OutboundReply sendTrusted(Owner owner, OutboundRequest request) {
        try (Errand errand = new Errand(calls, owner, TIMEOUT)) {
            return call(errand, request, routes.trusted(uriOf(request), errand), Replies::whole);
        }
    }

    /** For a library that calls such a URL with a client of its own. It is told which proxy to use, if any. */
    public <T> T callTrusted(Owner owner, WebUrl url, Function<@Nullable ServerUrl, T> library) {
        try (Errand errand = new Errand(calls, owner, TIMEOUT)) {
            return library.apply(routes.proxyForTrusted(URI.create(url.value()), errand));
        }
    }

    private OutboundReply call(
            Errand errand,
            OutboundRequest request,
            List<Route> ways,
            Function<HttpClientResponse, Future<OutboundReply>> read) {
        ConnectionRace race = new ConnectionRace(vertx, ways, route -> client.request(route.options(request)));
        CompletableFuture<OutboundReply> reply = race.winner()
                .compose(call -> exchange(call, request.body(), read))
                .toCompletionStage()
                .toCompletableFuture();
        race.start();
        try {
            return errand.await(reply);
        } catch (CompletionException e) {
            race.abandon();
            Throwable cause = Futures.cause(e);
            throw new OutboundFailure(
                    cause instanceof TimeoutException
                            ? "no reply within " + TIMEOUT.toSeconds() + " seconds"
                            : TypedText.printable(String.valueOf(cause.getMessage()), 200));
        }
    }

    private static Future<OutboundReply> exchange(
            HttpClientRequest call, @Nullable String body, Function<HttpClientResponse, Future<OutboundReply>> read) {
        InterimReplies.skipOn(call.connection());
        return (body == null ? call.send() : call.send(body)).compose(read);
    }

    private static URI uriOf(OutboundRequest request) {
        return URI.create(request.url().value());
    }
}
