package dev.latchkey.model.net;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import java.net.URI;
import java.util.Locale;

/** Scheme, host and port as a browser writes them in the Origin header (RFC 6454 section 6.2). */
public record WebOrigin(String value) implements TextValue {
    public WebOrigin {
        URI uri = Urls.absolute(value);
        boolean bare = (uri.getRawPath().isEmpty() || uri.getRawPath().equals("/"))
                && uri.getRawQuery() == null
                && uri.getRawFragment() == null;
        if (uri.getHost() == null || !bare) {
            throw new InvalidValue("must be an origin with no path or wildcard, such as https://app.example.com");
        }
        value = serialize(uri);
    }

    /** The origin of a URL that has a host. */
    public static WebOrigin of(URI url) {
        return new WebOrigin(serialize(url));
    }

    private static String serialize(URI uri) {
        String scheme = Urls.scheme(uri);
        int port = uri.getPort();
        boolean implied =
                port == -1 || (scheme.equals("http") && port == 80) || (scheme.equals("https") && port == 443);
        return scheme + "://" + uri.getHost().toLowerCase(Locale.ROOT) + (implied ? "" : ":" + port);
    }
}
