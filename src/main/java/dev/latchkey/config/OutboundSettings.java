package dev.latchkey.config;

import dev.latchkey.model.net.IpRanges;

/** How the URLs that tenants and clients supply are reached. */
public record OutboundSettings(IpRanges allow) {
    static OutboundSettings from(Environment env) {
        return new OutboundSettings(env.get("OUTBOUND_ALLOW", IpRanges::parse).orElse(IpRanges.NONE));
    }
}
