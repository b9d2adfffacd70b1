package dev.latchkey.config;

import static java.util.stream.Collectors.joining;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.WireName;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One Redis server, its sentinels, or some nodes of its cluster.
 *
 * @param master the name under which the sentinels know it
 */
public record RedisUrl(
        Mode mode,
        List<ServerUrl> servers,
        String master,
        @Nullable Certificates rootCert) {
    private static final String EXAMPLE = "redis://:password@host:6379";
    private static final Pattern SHAPE = Pattern.compile(
            "(?i)(?<scheme>rediss?)(?:[+-](?<mode>sentinel|cluster))?(?<login>://(?:.*@)?)(?<hosts>[^/?@]*)(?<rest>[^@]*)");

    public enum Mode implements WireName {
        STANDALONE,
        SENTINEL,
        CLUSTER
    }

    public static RedisUrl of(ServerUrl server) {
        return new RedisUrl(Mode.STANDALONE, List.of(server), "", null);
    }

    public static RedisUrl parse(String text, Function<String, Path> resolve) {
        Matcher url = SHAPE.matcher(text);
        if (!url.matches()) {
            throw new InvalidValue("must look like " + EXAMPLE);
        }
        Mode mode = url.group("mode") == null ? Mode.STANDALONE : Environment.oneOf(url.group("mode"), Mode.values());
        int port = mode == Mode.SENTINEL ? 26_379 : 6379;
        List<ServerUrl> servers = Arrays.stream(url.group("hosts").split(",", -1))
                .map(host -> ServerUrl.parse(
                        url.group("scheme") + url.group("login") + host.strip() + url.group("rest"),
                        EXAMPLE,
                        Map.of("redis", port, "rediss", port)))
                .toList();
        ServerUrl first = servers.get(0);
        if (!first.path().matches(mode == Mode.CLUSTER ? "0?" : "[0-9]{0,4}")) {
            throw new InvalidValue("must have a database number or nothing after the host, and for a cluster nothing");
        }
        if (mode == Mode.STANDALONE && servers.size() > 1) {
            throw new InvalidValue("must start with redis+sentinel:// or redis+cluster:// to name several hosts");
        }
        RedisUrl parsed = new RedisUrl(
                mode, servers, first.options().getOrDefault("master", "mymaster"), Certificates.rootOf(first, resolve));
        if (parsed.rootCert != null && !parsed.isTls()) {
            throw new InvalidValue("must start with rediss to use sslrootcert");
        }
        return parsed;
    }

    public boolean isTls() {
        return servers.get(0).scheme().equals("rediss");
    }

    public String withLogins() {
        return servers.stream().map(ServerUrl::withLogin).collect(joining(","));
    }
}
