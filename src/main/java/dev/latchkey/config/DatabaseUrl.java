package dev.latchkey.config;

import static java.util.stream.Collectors.joining;

import dev.latchkey.model.text.InvalidValue;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A connection URI of libpq (PostgreSQL manual, "Connection Strings"), or one in the words of JDBC or Prisma.
 *
 * @param servers of which the first that takes writes is used
 * @param pooler whether a pooler lends the sessions, or null to find that out
 */
public record DatabaseUrl(
        List<ServerUrl> servers,
        ClientTls tls,
        boolean requiresChannelBinding,
        SessionOptions session,
        @Nullable Duration connectTimeout,
        @Nullable Boolean pooler) {
    private static final String EXAMPLE = "postgres://user:password@host:5432/database";
    private static final String JDBC = "jdbc:";
    private static final int PORT = 5432;

    public static DatabaseUrl of(ServerUrl server) {
        return new DatabaseUrl(List.of(server), ClientTls.NONE, false, SessionOptions.NONE, null, false);
    }

    /** For a URL that Latchkey wrote itself. */
    public static DatabaseUrl parse(String text) {
        return parse(text, Path::of, reason -> {
            throw new InvalidValue(reason);
        });
    }

    static DatabaseUrl parse(String text, Function<String, Path> resolve, Consumer<String> warn) {
        boolean jdbc = text.regionMatches(true, 0, JDBC, 0, JDBC.length());
        List<ServerUrl> written = ServerUrl.parseAll(
                jdbc ? text.substring(JDBC.length()) : text, EXAMPLE, Map.of("postgres", PORT, "postgresql", PORT));
        UrlOptions options = new UrlOptions(written.get(0), warn);
        List<ServerUrl> servers = servers(written, options);
        String binding = options.takeOneOf("channel_binding", "disable", "prefer", "require")
                .orElse("prefer");
        if (binding.equals("disable")) {
            options.noEffect("channel_binding=disable");
        }
        ClientTls tls = tls(options, jdbc, binding.equals("require"), resolve);
        servers.forEach(tls::requireCheckable);
        DatabaseUrl url = new DatabaseUrl(
                servers,
                tls,
                binding.equals("require"),
                SessionOptions.read(options),
                options.take("connect_timeout")
                        .flatMap(seconds -> timeout(seconds, options))
                        .orElse(null),
                options.takeFlag("pgbouncer").orElse(null));
        options.accept("target_session_attrs", "any", "read-write", "primary");
        options.accept("targetServerType", "any", "primary", "master", "preferPrimary");
        options.accept("gssencmode", "disable", "prefer");
        options.accept("client_encoding", "utf8", "utf-8");
        options.finish();
        return url;
    }

    /** The first server. All have the same login and database. */
    public ServerUrl server() {
        return servers.get(0);
    }

    @Override
    public String toString() {
        return servers.stream().map(ServerUrl::toString).collect(joining(","));
    }

    /** As in libpq, an option wins over the part of the URL that says the same. */
    private static List<ServerUrl> servers(List<ServerUrl> written, UrlOptions options) {
        ServerUrl first = written.get(0);
        ServerUrl login = new ServerUrl(
                first.scheme(),
                options.take("user").orElse(first.user()),
                options.take("password").orElse(first.password()),
                "",
                PORT,
                options.take("dbname").orElse(first.path()),
                Map.of());
        if (login.user().isEmpty() || login.path().isEmpty()) {
            throw new InvalidValue("must name a user and a database, as in " + EXAMPLE);
        }
        List<String> hosts = options.take("host")
                .map(list -> List.of(list.split(",", -1)))
                .orElse(written.stream().map(ServerUrl::hostName).toList());
        List<String> ports = options.take("port")
                .map(list -> List.of(list.split(",", -1)))
                .orElse(written.stream()
                        .map(server -> Integer.toString(server.port()))
                        .toList());
        if (ports.size() != 1 && ports.size() != hosts.size()) {
            throw new InvalidValue("must have one port, or one for each host");
        }
        List<ServerUrl> servers = new ArrayList<>();
        for (int i = 0; i < hosts.size(); i++) {
            String host = hosts.get(i);
            if (host.isEmpty() || host.startsWith("/")) {
                throw new InvalidValue("must name a host, since Latchkey does not connect through a Unix socket");
            }
            servers.add(login.at((host.contains(":") ? "[" + host + "]" : host) + ":" + ports.get(i % ports.size())));
        }
        return List.copyOf(servers);
    }

    private static ClientTls tls(UrlOptions options, boolean jdbc, boolean binds, Function<String, Path> resolve) {
        Optional<Boolean> ssl = options.takeFlag("ssl", List.of("require", ClientTls.NO_VERIFY))
                .or(() -> options.takeFlag("requiressl").filter(required -> required));
        // The JDBC driver takes ssl=true for verify-full, and libpq for require.
        SslMode usual = ssl.map(on -> !on ? SslMode.DISABLE : jdbc ? SslMode.VERIFY_FULL : SslMode.REQUIRE)
                .orElse(SslMode.PREFER);
        boolean strict = options.takeOneOf("sslaccept", "strict", "accept_invalid_certs")
                .filter("strict"::equals)
                .isPresent();
        // Prisma's sslcert is the authority, which counts only where it is strict.
        if (strict && !options.has("sslkey", "sslrootcert")) {
            options.rename("sslcert", "sslrootcert");
        }
        ClientTls tls = ClientTls.read(options, usual, resolve);
        if (ssl.equals(Optional.of(false)) && tls.mode() != SslMode.DISABLE) {
            options.noEffect("ssl=false beside an option that asks for TLS");
        }
        if (!strict && !binds && !ssl.orElse(false)) {
            return tls;
        }
        if (tls.mode() == SslMode.DISABLE) {
            throw new InvalidValue("must not both switch TLS off and have an option that needs it");
        }
        return tls.raisedTo(strict ? SslMode.VERIFY_FULL : SslMode.REQUIRE);
    }

    private static Optional<Duration> timeout(String text, UrlOptions options) {
        String seconds = text.replaceFirst("s$", "");
        if (!seconds.matches("-?[0-9]{1,5}")) {
            options.noEffect("a connect_timeout that is not a number of seconds");
            return Optional.empty();
        }
        // Waiting for ever on one connection would keep the link from healing.
        if (Integer.parseInt(seconds) <= 0) {
            options.noEffect("a connect_timeout without end");
            return Optional.empty();
        }
        return Optional.of(Duration.ofSeconds(Integer.parseInt(seconds)));
    }
}
