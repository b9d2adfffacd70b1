package dev.latchkey.config;

import static java.util.stream.Collectors.joining;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.WireName;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One Redis or Valkey server, its sentinels, or some nodes of its cluster.
 *
 * @param master the name under which the sentinels know it
 */
public record RedisUrl(Mode mode, List<ServerUrl> servers, String master, ClientTls tls) {
    private static final String EXAMPLE = "redis://:password@host:6379";
    private static final Pattern SHAPE =
            Pattern.compile("(?i)(?:redis|valkey)(?<tls>s?)(?:[+-](?<mode>sentinel|cluster))?(?<rest>://.*)");

    /** As redis-cli has it, a login without a colon is a password. */
    private static final Pattern PASSWORD_ALONE = Pattern.compile("^://([^:]*@)");

    public enum Mode implements WireName {
        STANDALONE,
        SENTINEL,
        CLUSTER
    }

    public static RedisUrl of(ServerUrl server) {
        return new RedisUrl(Mode.STANDALONE, List.of(server), "", ClientTls.NONE);
    }

    /** For a URL that Latchkey wrote itself. */
    public static RedisUrl parse(String text) {
        return parse(text, Path::of, reason -> {
            throw new InvalidValue(reason);
        });
    }

    static RedisUrl parse(String text, Function<String, Path> resolve, Consumer<String> warn) {
        Matcher url = SHAPE.matcher(text);
        if (!url.matches()) {
            throw new InvalidValue("must look like " + EXAMPLE);
        }
        Mode mode = url.group("mode") == null ? Mode.STANDALONE : Environment.oneOf(url.group("mode"), Mode.values());
        List<ServerUrl> written = ServerUrl.parseAll(
                "redis" + url.group("rest"), EXAMPLE, Map.of("redis", mode == Mode.SENTINEL ? 26_379 : 6379));
        if (written.stream().anyMatch(server -> server.host().isEmpty())) {
            throw new InvalidValue("must look like " + EXAMPLE);
        }
        if (mode == Mode.STANDALONE && written.size() > 1) {
            throw new InvalidValue("must start with redis+sentinel:// or redis+cluster:// to name several hosts");
        }
        UrlOptions options = new UrlOptions(written.get(0), warn);
        ClientTls tls = RedisTls.read(options, !url.group("tls").isEmpty(), written, resolve);
        written.forEach(tls::requireCheckable);
        ServerUrl login =
                login(written.get(0), PASSWORD_ALONE.matcher(url.group("rest")).find(), options, tls);
        if (!login.path().matches(mode == Mode.CLUSTER ? "0?" : "[0-9]{0,4}")) {
            throw new InvalidValue("must have a database number or nothing after the host, and for a cluster nothing");
        }
        String master = mode == Mode.SENTINEL
                ? options.take("master", "sentinelMasterId").orElse("mymaster")
                : "";
        options.finish();
        return new RedisUrl(
                mode,
                written.stream().map(server -> login.at(server.toString())).toList(),
                master,
                tls);
    }

    public String withLogins() {
        return servers.stream().map(ServerUrl::withLogin).collect(joining(","));
    }

    private static ServerUrl login(ServerUrl url, boolean noColon, UrlOptions options, ClientTls tls) {
        Optional<String> password = options.take("password");
        boolean passwordAlone = noColon && password.isEmpty();
        String user = options.take("user", "username").orElse(passwordAlone ? "" : url.user());
        String secret = password.orElse(passwordAlone ? url.user() : url.password());
        return new ServerUrl(
                tls.mode() == SslMode.DISABLE ? "redis" : "rediss",
                user,
                // An ACL user with nopass must still be logged in, and takes any password.
                secret.isEmpty() && !user.isEmpty() ? "nopass" : secret,
                "",
                url.port(),
                options.take("db").orElse(url.path()),
                Map.of());
    }
}
