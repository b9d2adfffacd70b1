package dev.latchkey.limits;

import dev.latchkey.support.Http;
import dev.latchkey.support.ServerTest;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.IntStream;

/** Thousands of equal requests to the test's own server, over connections that stay open. */
final class Repeats {
    private static final int THREADS = 4;
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private Repeats() {}

    /** The statuses of that many requests without a body. */
    static List<Integer> of(int count, Http from, String method, String path) {
        HttpRequest.Builder builder = HttpRequest.newBuilder(URI.create(from.base() + path))
                .method(method, HttpRequest.BodyPublishers.noBody());
        from.headers().forEach(builder::header);
        HttpRequest request = builder.build();
        return ServerTest.atOnce(
                        THREADS,
                        thread -> IntStream.range(0, count)
                                .filter(i -> i % THREADS == thread)
                                .mapToObj(i -> CLIENT.sendAsync(request, HttpResponse.BodyHandlers.discarding())
                                        .join()
                                        .statusCode())
                                .toList())
                .stream()
                .flatMap(List::stream)
                .toList();
    }
}
