package dev.latchkey.controller.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.http.HttpServerResponse;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A finished reply, which can be sent from a route or from a filter ahead of the routes. */
public record Reply(int status, Map<String, String> headers, String body) {
    public static Reply of(int status, String contentType, String body) {
        return new Reply(status, Map.of("Content-Type", contentType), body);
    }

    public Reply with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new Reply(status, more, body);
    }

    public Response toResponse() {
        Response.ResponseBuilder response = Response.status(status).entity(body.getBytes(UTF_8));
        headers.forEach(response::header);
        return response.build();
    }

    public void writeTo(HttpServerResponse response) {
        headers.forEach(response::putHeader);
        response.setStatusCode(status).end(body);
    }

    /** In whole seconds, and at least one. */
    public Reply retryAfter(@Nullable Duration wait) {
        return wait == null
                ? this
                : with(
                        "Retry-After",
                        Long.toString(Math.max(1, wait.plusMillis(999).toSeconds())));
    }
}
