package dev.latchkey.config;

import dev.latchkey.model.net.IpRanges;
import dev.latchkey.model.text.InvalidValue;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How the URLs that tenants and clients supply are reached. */
public record OutboundSettings(IpRanges allow, @Nullable Proxy proxy) {
    /** An HTTP proxy, and the ranges that are reached without it. */
    public record Proxy(ServerUrl server, IpRanges bypass) {
        private static final String EXAMPLE = "http://user:password@host:3128";

        static Proxy parse(String text) {
            ServerUrl server = ServerUrl.parse(text, EXAMPLE, Map.of("http", 80));
            if (!server.path().isEmpty()
                    || !Set.of("no_proxy").containsAll(server.options().keySet())) {
                throw new InvalidValue("must look like " + EXAMPLE + ", with no path and no option but no_proxy");
            }
            return new Proxy(
                    server,
                    IpRanges.parse(server.options()
                            .getOrDefault("no_proxy", Optional.of(""))
                            .orElseThrow(() -> new InvalidValue("must have a value for no_proxy"))));
        }
    }

    static OutboundSettings from(Environment env) {
        return new OutboundSettings(
                env.get("OUTBOUND_ALLOW", IpRanges::parse).orElse(IpRanges.NONE),
                env.get("OUTBOUND_PROXY", Proxy::parse).orElse(null));
    }
}
