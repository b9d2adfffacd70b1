package dev.latchkey.support;

import static dev.latchkey.controller.dashboard.view.Input.Kind.JSON;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.latchkey.model.net.Urls;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.http.client.config.RequestConfig;
import org.apache.http.client.methods.CloseableHttpResponse;
import org.apache.http.client.methods.HttpUriRequest;
import org.apache.http.client.methods.RequestBuilder;
import org.apache.http.entity.ByteArrayEntity;
import org.apache.http.impl.NoConnectionReuseStrategy;
import org.apache.http.impl.client.CloseableHttpClient;
import org.apache.http.impl.client.HttpClients;
import org.apache.http.util.EntityUtils;

/** An HTTP client with a base URL and fixed headers. Each new one comes from an address of its own, by way of a proxy. */
public record Http(String base, Map<String, String> headers) {
    static final ObjectMapper JSON = new ObjectMapper();
    /** It keeps no connection, since tests stop and start servers. */
    private static final CloseableHttpClient CLIENT = HttpClients.custom()
            .disableRedirectHandling()
            .disableCookieManagement()
            .setConnectionReuseStrategy(NoConnectionReuseStrategy.INSTANCE)
            .setMaxConnPerRoute(1000)
            .setMaxConnTotal(1000)
            .setDefaultRequestConfig(RequestConfig.custom()
                    .setNormalizeUri(false)
                    .setAuthenticationEnabled(false)
                    .build())
            .build();

    public static Http to(String base) {
        return new Http(base, Map.of()).fromElsewhere();
    }

    public Http fromElsewhere() {
        int host = ThreadLocalRandom.current().nextInt(1 << 24);
        return with("X-Forwarded-For", "10." + (host >> 16) + "." + (host >> 8 & 255) + "." + (host & 255));
    }

    public Http with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new Http(base, more);
    }

    public Http bearer(String token) {
        return with("Authorization", "Bearer " + token);
    }

    public Http basic(String user, String password) {
        return with(
                "Authorization",
                "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8)));
    }

    public Http under(String path) {
        return new Http(base + path, headers);
    }

    public Answer get(String path) {
        return send("GET", path, null, null);
    }

    public Answer delete(String path) {
        return send("DELETE", path, null, null);
    }

    /** The fields are names and values in turn. */
    public Answer post(String path, Object... fields) {
        return json("POST", path, fields);
    }

    public Answer patch(String path, Object... fields) {
        return json("PATCH", path, fields);
    }

    public Answer json(String method, String path, Object... fields) {
        return send(
                method, path, "application/json", JSON.valueToTree(map(fields)).toString());
    }

    public Answer form(String path, Object... fields) {
        return send("POST", path, "application/x-www-form-urlencoded", query(fields));
    }

    public Answer send(String method, String path, String contentType, String body) {
        return sendBytes(method, path, contentType, body == null ? null : body.getBytes(UTF_8));
    }

    public Answer sendBytes(String method, String path, String contentType, byte[] body) {
        RequestBuilder request = RequestBuilder.create(method).setHeader("Accept", "*/*");
        headers.forEach(request::setHeader);
        if (body != null) {
            request.setHeader("Content-Type", contentType).setEntity(new ByteArrayEntity(body));
        }
        HttpUriRequest built =
                request.setUri(path.startsWith("http") ? path : base + path).build();
        try (CloseableHttpResponse response = CLIENT.execute(built)) {
            return new Answer(
                    response.getStatusLine().getStatusCode(),
                    List.of(response.getAllHeaders()),
                    response.getEntity() == null
                            ? ""
                            : new String(EntityUtils.toByteArray(response.getEntity()), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String query(Object... fields) {
        return map(fields).entrySet().stream()
                .filter(field -> field.getValue() != null)
                .map(field ->
                        field.getKey() + "=" + Urls.encode(field.getValue().toString()))
                .collect(joining("&"));
    }

    public static Map<String, Object> map(Object... fields) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < fields.length; i += 2) {
            map.put((String) fields[i], fields[i + 1]);
        }
        return map;
    }
}
