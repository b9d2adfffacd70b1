package dev.latchkey.provider.outbound;

import dev.latchkey.model.net.Urls;
import dev.latchkey.model.net.WebUrl;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

public record OutboundRequest(
        WebUrl url, Map<String, String> headers, @Nullable String body) {
    public static OutboundRequest get(WebUrl url) {
        return new OutboundRequest(url, Map.of("Accept", "application/json"), null);
    }

    public static OutboundRequest post(WebUrl url, String contentType, String body) {
        return new OutboundRequest(url, Map.of("Accept", "application/json", "Content-Type", contentType), body);
    }

    public static OutboundRequest form(WebUrl url, Map<String, String> fields) {
        return post(url, "application/x-www-form-urlencoded", Urls.query(fields));
    }

    public OutboundRequest with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new OutboundRequest(url, more, body);
    }

    @Override
    public String toString() {
        return "OutboundRequest[hidden]";
    }
}
