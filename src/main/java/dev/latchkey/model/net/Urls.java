package dev.latchkey.model.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TypedText;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The parsing and building shared by the value types that hold a URL. */
public final class Urls {
    public static final int MAX_LENGTH = 2000;

    private Urls() {}

    /** An absolute URI with no user name or password in it. */
    public static URI absolute(String text) {
        URI uri = parse(TypedText.line(text, MAX_LENGTH));
        if (!uri.isAbsolute() || uri.isOpaque()) {
            throw new InvalidValue("must be an absolute URL, such as https://example.com");
        }
        return uri;
    }

    /** Any URI with no user name or password in it. */
    static URI parse(String text) {
        URI uri;
        try {
            uri = new URI(text);
        } catch (URISyntaxException e) {
            throw new InvalidValue("must be a URL (" + e.getReason().toLowerCase(Locale.ROOT) + ")");
        }
        if (uri.getRawAuthority() != null && uri.getRawAuthority().contains("@")) {
            throw new InvalidValue("must not hold a user name or password");
        }
        return uri;
    }

    /** An http or https URL with a host. */
    public static URI web(String text) {
        URI uri = absolute(text);
        if (!isWeb(uri) || uri.getHost() == null || uri.getPort() > 65_535) {
            throw new InvalidValue("must be an http or https URL with a valid host and port");
        }
        return uri;
    }

    public static boolean isWeb(URI uri) {
        return scheme(uri).equals("http") || scheme(uri).equals("https");
    }

    public static String scheme(URI uri) {
        return uri.getScheme().toLowerCase(Locale.ROOT);
    }

    public static boolean isLoopback(@Nullable String host) {
        return host != null && Set.of("localhost", "127.0.0.1", "[::1]").contains(host.toLowerCase(Locale.ROOT));
    }

    /** Percent-encodes one name or value of a query. */
    public static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    public static String query(Map<String, String> parameters) {
        return parameters.entrySet().stream()
                .map(parameter -> encode(parameter.getKey()) + "=" + encode(parameter.getValue()))
                .collect(joining("&"));
    }

    /** Adds to the query that the URL may have, and keeps its fragment. */
    public static String withQuery(String url, Map<String, String> parameters) {
        int end = url.contains("#") ? url.indexOf('#') : url.length();
        String base = url.substring(0, end);
        return base + (base.contains("?") ? "&" : "?") + query(parameters) + url.substring(end);
    }
}
