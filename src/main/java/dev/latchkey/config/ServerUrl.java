package dev.latchkey.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.net.Urls;
import dev.latchkey.model.text.InvalidValue;
import java.net.InetAddress;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The address of a server and its login. It is not read with {@link URI}, which refuses host names with underscores and
 * passwords that were pasted without percent-encoding.
 *
 * @param options in which a name that stands bare, without an equals sign, has no value
 */
public record ServerUrl(
        String scheme,
        String user,
        String password,
        String host,
        int port,
        String path,
        Map<String, Optional<String>> options) {

    private static final String HOST = "(?:[A-Za-z0-9._-]*|\\[[0-9A-Fa-f:.]+])(?::[0-9]{1,5})?";
    private static final String SCHEME = "(?<scheme>[A-Za-z+-]+)://";
    private static final String HOSTS = "(?<hosts>" + HOST + "(?: *, *" + HOST + ")*)";

    /** RFC 3986's reading, for an @ in an option, as in ?user=name@server. */
    private static final Pattern WITH_OPTIONS = Pattern.compile(SCHEME
            + "(?:(?<user>[^:/?]*)(?::(?<password>[^/?]*))?@)?" + HOSTS
            + "(?:/(?<path>[^?@]*))?\\?(?<query>(?:[A-Za-z_.-]{3,}&)*(?:db|[A-Za-z_.-]{3,})=.*)");

    /** The password is all up to the last @. */
    private static final Pattern PASTED = Pattern.compile(
            SCHEME + "(?:(?<user>[^:]*)(?::(?<password>.*))?@)?" + HOSTS + "(?:/(?<path>[^?]*))?(?:\\?(?<query>.*))?");

    private static final Pattern PORT = Pattern.compile(":([0-9]+)$");

    /** The messages never repeat the text, which holds a password. */
    static ServerUrl parse(String text, String example, Map<String, Integer> defaultPorts) {
        List<ServerUrl> servers = parseAll(text, example, defaultPorts);
        if (servers.size() > 1 || servers.get(0).host.isEmpty()) {
            throw new InvalidValue("must look like " + example);
        }
        return servers.get(0);
    }

    /** One for each host of a list such as one:5432,two. A host may be empty. */
    static List<ServerUrl> parseAll(String text, String example, Map<String, Integer> defaultPorts) {
        Matcher url = WITH_OPTIONS.matcher(text);
        if (!url.matches()) {
            url = PASTED.matcher(text);
        }
        String scheme = url.matches() ? url.group("scheme").toLowerCase(Locale.ROOT) : "";
        Integer defaultPort = defaultPorts.get(scheme);
        if (defaultPort == null) {
            throw new InvalidValue("must look like " + example);
        }
        Map<String, Optional<String>> options = new LinkedHashMap<>();
        for (String option : requireNonNullElse(url.group("query"), "").split("&", -1)) {
            String[] parts = option.split("=", 2);
            if (!option.isEmpty()) {
                options.put(parts[0], parts.length == 2 ? Optional.of(decode(parts[1])) : Optional.empty());
            }
        }
        ServerUrl login = new ServerUrl(
                scheme,
                decode(url.group("user")),
                decode(url.group("password")),
                "",
                defaultPort,
                decode(url.group("path")),
                options);
        return Arrays.stream(url.group("hosts").split(",", -1))
                .map(host -> login.at(host.strip()))
                .toList();
    }

    /** The same login at another host, which may have a port after it. */
    ServerUrl at(String address) {
        if (!address.matches(HOST)) {
            throw new InvalidValue("must name each server by a host name or an IP address");
        }
        Matcher named = PORT.matcher(address);
        int newPort = named.find() ? Integer.parseInt(named.group(1)) : port;
        if (newPort < 1 || newPort > 65_535) {
            throw new InvalidValue("must have a port from 1 to 65535");
        }
        return new ServerUrl(scheme, user, password, named.replaceFirst(""), newPort, path, options);
    }

    public static ServerUrl loopback(String scheme, String user, String password, int port, String path) {
        return new ServerUrl(scheme, user, password, "127.0.0.1", port, path, Map.of());
    }

    /** The host without the brackets around an IPv6 address. */
    public String hostName() {
        return host.replaceAll("[\\[\\]]", "");
    }

    /** The same server under one of its addresses. */
    public ServerUrl at(InetAddress address) {
        String literal = address.getHostAddress().replaceFirst("%.*", "");
        return at(literal.contains(":") ? "[" + literal + "]" : literal);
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
