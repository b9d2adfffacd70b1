package dev.latchkey.provider.outbound;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.latchkey.config.Settings;
import dev.latchkey.model.Futures;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TypedText;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.SocketAddress;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The only way to a URL that a tenant or a client supplied. It resolves the name itself and connects to the very address
 * that it checked, so a name cannot change its answer in between. It follows no redirect, and caps size and time.
 */
@Singleton
public class Outbound {
    public static final Duration TIMEOUT = Duration.ofSeconds(10);

    private static final int MAX_REPLY_BYTES = 256 * 1024;
    private static final String NOT_PERMITTED =
            "must be https and lead to a public address, unless LATCHKEY_OUTBOUND_ALLOW has its range";

    private final AddressPolicy policy;
    private final HttpClient client;

    Outbound(Vertx vertx, Settings settings) {
        policy = new AddressPolicy(settings.outbound().allow());
        client = vertx.createHttpClient(
                new HttpClientOptions()
                        .setConnectTimeout((int) TIMEOUT.toMillis())
                        .setKeepAliveTimeout(2)
                        .setForceSni(true),
                new PoolOptions().setHttp1MaxSize(32));
    }

    /** Refuses, when it is entered, a URL that could never be called. What a name leads to is checked at each call. */
    public void requireCallable(String field, WebUrl url) {
        URI uri = URI.create(url.value());
        String host = uri.getHost().equalsIgnoreCase("localhost")
                ? "127.0.0.1"
                : uri.getHost().replaceAll("[\\[\\]]", "");
        boolean callable = InvalidValue.ifValid(() -> new IpAddress(host))
                .map(address -> policy.permits(address, isTls(uri)))
                .orElse(isTls(uri) || !policy.allowed().isEmpty());
        if (!callable) {
            throw Refusal.invalid(field, NOT_PERMITTED);
        }
    }

    public OutboundReply send(OutboundRequest request) {
        return send(
                request,
                address ->
                        policy.permits(address, isTls(URI.create(request.url().value()))));
    }

    /** For a URL that is built in or that the operator set, which may lead anywhere. */
    public OutboundReply sendTrusted(OutboundRequest request) {
        return send(request, address -> true);
    }

    private OutboundReply send(OutboundRequest request, Predicate<IpAddress> permitted) {
        URI uri = URI.create(request.url().value());
        int port = uri.getPort() != -1 ? uri.getPort() : isTls(uri) ? 443 : 80;
        RequestOptions options = new RequestOptions()
                .setServer(
                        SocketAddress.inetSocketAddress(new InetSocketAddress(resolve(uri.getHost(), permitted), port)))
                .setHost(uri.getHost())
                .setPort(port)
                .setSsl(isTls(uri))
                .setURI((uri.getRawPath().isEmpty() ? "/" : uri.getRawPath())
                        + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery()))
                .setMethod(request.body() == null ? HttpMethod.GET : HttpMethod.POST)
                .setFollowRedirects(false)
                .putHeader("User-Agent", "Latchkey");
        request.headers().forEach(options::putHeader);
        Future<HttpClientRequest> opened = client.request(options);
        try {
            return opened.compose(call -> exchange(call, request.body()))
                    .toCompletionStage()
                    .toCompletableFuture()
                    .orTimeout(TIMEOUT.toSeconds(), TimeUnit.SECONDS)
                    .join();
        } catch (CompletionException e) {
            opened.onSuccess(HttpClientRequest::reset);
            Throwable cause = Futures.cause(e);
            throw new OutboundFailure(
                    cause instanceof TimeoutException
                            ? "no reply within " + TIMEOUT.toSeconds() + " seconds"
                            : TypedText.printable(String.valueOf(cause.getMessage()), 200));
        }
    }

    private static Future<OutboundReply> exchange(HttpClientRequest call, @Nullable String body) {
        return (body == null ? call.send() : call.send(body)).compose(Outbound::read);
    }

    private static Future<OutboundReply> read(HttpClientResponse response) {
        Promise<OutboundReply> reply = Promise.promise();
        Buffer body = Buffer.buffer();
        response.exceptionHandler(reply::tryFail)
                .endHandler(end -> reply.tryComplete(new OutboundReply(
                        response.statusCode(),
                        body.toString(UTF_8),
                        requireNonNullElse(response.getHeader("Cache-Control"), ""))));
        response.handler(chunk -> {
            if (body.length() + chunk.length() > MAX_REPLY_BYTES) {
                reply.tryFail("the reply is larger than 256 KiB");
            } else {
                body.appendBuffer(chunk);
            }
        });
        return reply.future();
    }

    private static InetAddress resolve(String host, Predicate<IpAddress> permitted) {
        try {
            return Arrays.stream(InetAddress.getAllByName(host))
                    .filter(address -> permitted.test(
                            new IpAddress(address.getHostAddress().replaceFirst("%.*", ""))))
                    .findFirst()
                    .orElseThrow(() -> new OutboundFailure("the URL " + NOT_PERMITTED));
        } catch (UnknownHostException e) {
            throw new OutboundFailure("the host name is not known");
        }
    }

    private static boolean isTls(URI uri) {
        return Urls.scheme(uri).equals("https");
    }
}
