package dev.latchkey.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.net.Urls;
import dev.latchkey.model.text.InvalidValue;
import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The address of a server and its login. It is not read with {@link URI}, which refuses host names with underscores and
 * passwords that were pasted without percent-encoding.
 */
public record ServerUrl(
        String scheme, String user, String password, String host, int port, String path, Map<String, String> options) {

    private static final Pattern SHAPE = Pattern.compile(
            "(?<scheme>[A-Za-z+-]+)://(?:(?<user>[^:]*)(?::(?<password>.*))?@)?"
                    + "(?<host>[A-Za-z0-9._-]+|\\[[0-9A-Fa-f:.]+])(?::(?<port>[0-9]{1,5}))?(?:/(?<path>[^?]*))?(?:\\?(?<query>.*))?");

    /** The messages never repeat the text, which holds a password. */
    static ServerUrl parse(String text, String example, Map<String, Integer> defaultPorts) {
        Matcher url = SHAPE.matcher(text);
        String scheme = url.matches() ? url.group("scheme").toLowerCase(Locale.ROOT) : "";
        Integer defaultPort = defaultPorts.get(scheme);
        if (defaultPort == null) {
            throw new InvalidValue("must look like " + example);
        }
        int port = url.group("port") == null ? defaultPort : Integer.parseInt(url.group("port"));
        if (port < 1 || port > 65_535) {
            throw new InvalidValue("must have a port from 1 to 65535");
        }
        Map<String, String> options = new LinkedHashMap<>();
        for (String option : requireNonNullElse(url.group("query"), "").split("&", -1)) {
            String[] parts = option.split("=", 2);
            if (!option.isEmpty()) {
                options.put(parts[0], parts.length == 2 ? decode(parts[1]) : "");
            }
        }
        return new ServerUrl(
                scheme,
                decode(url.group("user")),
                decode(url.group("password")),
                url.group("host"),
                port,
                decode(url.group("path")),
                options);
    }

    public static ServerUrl loopback(String scheme, String user, String password, int port, String path) {
        return new ServerUrl(scheme, user, password, "127.0.0.1", port, path, Map.of());
    }

    /** The host without the brackets around an IPv6 address. */
    public String hostName() {
        return host.replaceAll("[\\[\\]]", "");
    }

    /** The URL with its password, properly encoded, and without its options. */
    public String withLogin() {
        String login = password.isEmpty() ? "" : Urls.encode(user) + ":" + Urls.encode(password) + "@";
        return scheme + "://" + login + this + (path.isEmpty() ? "" : "/" + Urls.encode(path));
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }

    private static String decode(@Nullable String part) {
        if (part == null) {
            return "";
        }
        try {
            return URLDecoder.decode(part.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException notEncoded) {
            return part;
        }
    }
}
