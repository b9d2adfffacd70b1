package dev.latchkey.config;

import dev.latchkey.model.text.WireName;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What this one of several nodes does, and how it listens.
 *
 * @param drainSeconds how long it goes on serving after SIGTERM with readiness down, for a load balancer to notice
 */
public record NodeSettings(
        Set<NodeRole> roles,
        @Nullable Integer metricsPort,
        int drainSeconds,
        @Nullable TlsSettings tls) {
    /** For a command, which serves nothing and does no background work. */
    public static final NodeSettings IDLE = new NodeSettings(Set.of(), null, 0, null);

    public enum NodeRole implements WireName {
        API,
        WORKER
    }

    static NodeSettings from(Environment env) {
        return new NodeSettings(
                env.get("ROLES", NodeSettings::roles).orElse(Set.of(NodeRole.values())),
                env.get("METRICS_PORT", Environment::port).orElse(null),
                env.get("DRAIN_SECONDS", text -> Environment.wholeNumber(text, 0, 300))
                        .orElse(0),
                TlsSettings.from(env));
    }

    public boolean servesApi() {
        return roles.contains(NodeRole.API);
    }

    public boolean works() {
        return roles.contains(NodeRole.WORKER);
    }

    private static Set<NodeRole> roles(String text) {
        return Arrays.stream(text.split("\\s*[,\\s]\\s*", -1))
                .map(name -> Environment.oneOf(name, NodeRole.values()))
                .collect(Collectors.toUnmodifiableSet());
    }
}
