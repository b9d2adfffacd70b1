package dev.latchkey.model.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import java.net.IDN;
import java.net.URI;
import java.net.URLDecoder;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An address to which a client may have a browser sent back. Native apps may use a scheme of their own. */
public record RedirectUri(String value) implements TextValue {
    private static final Set<String> UNSAFE_SCHEMES = Set.of("javascript", "data", "vbscript", "file", "blob", "about");

    /** From 0 to 65535. */
    private static final String PORT =
            "(?::(?:[0-5]?[0-9]{1,4}|6[0-4][0-9]{3}|65[0-4][0-9]{2}|655[0-2][0-9]|6553[0-5]))";

    private static final Pattern LOOPBACK =
            Pattern.compile("^(http://(?:127\\.0\\.0\\.1|\\[::1]|localhost))" + PORT + "?(?=[/?]|\\z)");

    /** As in myapp://, which java.net.URI does not take without a host. */
    private static final Pattern WITHOUT_HOST = Pattern.compile("^([A-Za-z][A-Za-z0-9+.-]*://)\\z");

    /** Browsers leave these as they are in a query, and java.net.URI refuses them. */
    private static final Pattern BARE_IN_QUERY = Pattern.compile("[{}|^`]");

    /** As in com.example.app:callback. It leaves out localhost:3000, mailto:a@b, urn:a:b and view-source:https://a. */
    private static final Pattern WITHOUT_SLASH = Pattern.compile("[A-Za-z][\\w./~-]*(\\?.*)?");

    /** Browsers take underscores and letters beyond ASCII in a host, and java.net.URI finds no host then. */
    private static final Pattern AUTHORITY = Pattern.compile("((?:[\\w.-]|%[89A-F][0-9A-F])+)" + PORT + "?");

    public RedirectUri {
        value = TypedText.line(value, Urls.MAX_LENGTH);
        URI uri = parse(value);
        // RFC 6749 section 3.1.2
        if (uri.getRawFragment() != null) {
            throw new InvalidValue("must not have a fragment (the part from #)");
        }
        if (value.contains("*")) {
            throw new InvalidValue("must not hold a wildcard, because redirect URIs are matched exactly");
        }
        if (Urls.isWeb(uri) && (hostOf(uri) == null || uri.getPort() > 65_535)) {
            throw new InvalidValue("must be an http or https URL with a valid host and port");
        }
        value = TypedText.isPlain(value) ? value : uri.toASCIIString();
    }

    /** Exactly, except that a native app on the loopback interface picks its port when it runs (RFC 8252 section 7.3). */
    public boolean admits(String offered) {
        return is(offered)
                || (LOOPBACK.matcher(value).find() && withoutLoopbackPort(value).equals(withoutLoopbackPort(offered)));
    }

    /** Letters beyond ASCII are stored escaped, and a client goes on sending them as it registered them. */
    public boolean is(String offered) {
        return value.equals(offered)
                || (!TypedText.isPlain(offered)
                        && offered.equals(TypedText.trim(offered))
                        && InvalidValue.ifValid(() -> new RedirectUri(offered))
                                .filter(this::equals)
                                .isPresent());
    }

    public boolean isWeb() {
        return Urls.isWeb(parse(value));
    }

    public boolean isHttps() {
        return Urls.scheme(parse(value)).equals("https");
    }

    /** Browsers keep every name under localhost on the device (RFC 6761 section 6.3). */
    public boolean crossesNetworkInClear() {
        return isWeb() && !isHttps() && !Urls.isLoopback(site()) && !site().endsWith(".localhost");
    }

    /** The URI with more parameters in its query. */
    public String with(Map<String, String> parameters) {
        return parameters.isEmpty() ? value : value + (value.contains("?") ? "&" : "?") + Urls.query(parameters);
    }

    /** That of the page that it names, without the port of a loopback one. Extensions and hybrid apps have origins too. */
    Optional<String> origin() {
        URI uri = parse(value);
        String host = hostOf(uri);
        if (host == null) {
            return Optional.empty();
        }
        String port = uri.getRawAuthority().replaceFirst("^(\\[.*]|[^:]*)", "");
        boolean implied = port.equals(":") || (Urls.isWeb(uri) && port.equals(isHttps() ? ":443" : ":80"));
        return Optional.of(withoutLoopbackPort(Urls.scheme(uri) + "://" + host + (implied ? "" : port)));
    }

    /** The part that a person can recognise: the host, or a native app's scheme. */
    public String site() {
        URI uri = parse(value);
        return Urls.isWeb(uri) ? requireNonNull(hostOf(uri)) : Urls.scheme(uri) + ":";
    }

    private static URI parse(String text) {
        int query = text.contains("?") ? text.indexOf('?') : text.length();
        String escaped = text.substring(0, query)
                + BARE_IN_QUERY.matcher(text.substring(query)).replaceAll(bare -> Urls.encode(bare.group()));
        URI uri = Urls.parse(WITHOUT_HOST.matcher(escaped).replaceFirst("$1/"));
        if (uri.isAbsolute() && UNSAFE_SCHEMES.contains(Urls.scheme(uri))) {
            throw new InvalidValue("must not use the scheme " + Urls.scheme(uri));
        }
        if (!uri.isAbsolute()
                || (uri.isOpaque()
                        && !WITHOUT_SLASH
                                .matcher(uri.getRawSchemeSpecificPart())
                                .matches())) {
            throw new InvalidValue("must be an absolute URL, such as https://example.com/callback or myapp://callback");
        }
        return uri;
    }

    /** As a browser writes it: in lower case, and in Punycode, so that no host can pass for another on the consent page. */
    private static @Nullable String hostOf(URI uri) {
        if (uri.getHost() != null) {
            return uri.getHost().toLowerCase(Locale.ROOT);
        }
        Matcher authority = AUTHORITY.matcher(
                requireNonNullElse(URI.create(uri.toASCIIString()).getRawAuthority(), ""));
        try {
            String host = authority.matches() ? IDN.toASCII(URLDecoder.decode(authority.group(1), UTF_8)) : "";
            return host.matches("\\w[\\w.-]*") ? host.toLowerCase(Locale.ROOT) : null;
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    static String withoutLoopbackPort(String uri) {
        return LOOPBACK.matcher(uri).replaceFirst("$1");
    }
}
