package dev.latchkey.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.awaitility.Awaitility.await;

import com.nimbusds.oauth2.sdk.util.URLUtils;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** A small web server on loopback, which plays another party and remembers what it was sent. */
public final class StandIn implements AutoCloseable {
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Map<String, Function<Request, Reply>> routes = new ConcurrentHashMap<>();
    private final List<Request> requests = new CopyOnWriteArrayList<>();

    public record Request(String method, String path, String query, Headers headers, String body) {
        /** Those of the query and of the form together. */
        public Map<String, String> parameters() {
            return StandIn.parameters(
                    query + "&" + (String.valueOf(header("Content-Type")).contains("form-urlencoded") ? body : ""));
        }

        public String header(String name) {
            return headers.getFirst(name);
        }
    }

    public record Reply(int status, Map<String, String> headers, String body) {
        public static Reply status(int status) {
            return new Reply(status, Map.of(), "");
        }

        public static Reply json(int status, Object body) {
            return new Reply(
                    status,
                    Map.of("Content-Type", "application/json"),
                    Http.JSON.valueToTree(body).toString());
        }

        public static Reply html(String body) {
            return new Reply(200, Map.of("Content-Type", "text/html;charset=utf-8"), body);
        }

        public static Reply redirect(String url) {
            return new Reply(302, Map.of("Location", url), "");
        }
    }

    public StandIn() {
        this("127.0.0.1", 0);
    }

    public StandIn(String loopbackAddress, int port) {
        try {
            server = HttpServer.create(new InetSocketAddress(loopbackAddress, port), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    public static Map<String, String> parameters(String query) {
        Map<String, String> parameters = new LinkedHashMap<>();
        URLUtils.parseParameters(query).forEach((name, values) -> parameters.put(name, values.get(0)));
        parameters.remove("");
        return parameters;
    }

    /** Another site than the server's, which is at localhost. */
    public String url(String path) {
        return "http://" + server.getAddress().getHostString() + ":"
                + server.getAddress().getPort() + path;
    }

    public StandIn on(String path, Function<Request, Reply> handler) {
        routes.put(path, handler);
        return this;
    }

    public List<Request> requests(String path) {
        return requests.stream().filter(request -> request.path().equals(path)).toList();
    }

    public List<Request> awaitRequests(String path, int count) {
        await().pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(60))
                .until(() -> requests(path).size() >= count);
        return requests(path);
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            URI uri = exchange.getRequestURI();
            Request request = new Request(
                    exchange.getRequestMethod(),
                    uri.getPath(),
                    requireNonNullElse(uri.getRawQuery(), ""),
                    exchange.getRequestHeaders(),
                    new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            requests.add(request);
            Reply reply;
            try {
                reply = routes.getOrDefault(request.path(), unknown -> Reply.status(404))
                        .apply(request);
            } catch (RuntimeException | AssertionError e) {
                reply = new Reply(500, Map.of(), e.toString());
            }
            byte[] body = reply.body().getBytes(UTF_8);
            reply.headers().forEach(exchange.getResponseHeaders()::set);
            exchange.sendResponseHeaders(reply.status(), body.length == 0 ? -1 : body.length);
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
