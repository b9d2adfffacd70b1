package dev.latchkey.model.net;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import java.net.URI;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** An address to which a client may have a browser sent back. Native apps may use a scheme of their own. */
public record RedirectUri(String value) implements TextValue {
    private static final Set<String> UNSAFE_SCHEMES = Set.of("javascript", "data", "vbscript", "file", "blob", "about");

    /** From 0 to 65535. */
    private static final String PORT =
            "(?::(?:[0-5]?[0-9]{1,4}|6[0-4][0-9]{3}|65[0-4][0-9]{2}|655[0-2][0-9]|6553[0-5]))";

    private static final Pattern LOOPBACK =
            Pattern.compile("^(http://(?:127\\.0\\.0\\.1|\\[::1]|localhost))" + PORT + "?(?=[/?]|\\z)");

    public RedirectUri {
        URI uri = Urls.absolute(value);
        // RFC 6749 section 3.1.2
        if (uri.getRawFragment() != null) {
            throw new InvalidValue("must not have a fragment (the part from #)");
        }
        if (uri.toString().contains("*")) {
            throw new InvalidValue("must not hold a wildcard, because redirect URIs are matched exactly");
        }
        if (UNSAFE_SCHEMES.contains(Urls.scheme(uri))) {
            throw new InvalidValue("must not use the scheme " + Urls.scheme(uri));
        }
        value = (Urls.isWeb(uri) ? Urls.web(value) : uri).toASCIIString();
    }

    /** Exactly, except that a native app on the loopback interface picks its port when it runs (RFC 8252 section 7.3). */
    public boolean admits(String offered) {
        return value.equals(offered)
                || (LOOPBACK.matcher(value).find() && withoutLoopbackPort(value).equals(withoutLoopbackPort(offered)));
    }

    public boolean isHttps() {
        return Urls.scheme(URI.create(value)).equals("https");
    }

    /** The URI with more parameters in its query. */
    public String with(Map<String, String> parameters) {
        return parameters.isEmpty() ? value : value + (value.contains("?") ? "&" : "?") + Urls.query(parameters);
    }

    /** Whether a page at this origin could be the one that the URI names. */
    public boolean isAt(String origin) {
        URI uri = URI.create(value);
        return Urls.isWeb(uri) && withoutLoopbackPort(WebOrigin.of(uri).value()).equals(withoutLoopbackPort(origin));
    }

    /** The part that a person can recognise: the host, or a native app's scheme. */
    public String site() {
        URI uri = URI.create(value);
        return Urls.isWeb(uri) ? uri.getHost() : Urls.scheme(uri) + ":";
    }

    private static String withoutLoopbackPort(String uri) {
        return LOOPBACK.matcher(uri).replaceFirst("$1");
    }
}
