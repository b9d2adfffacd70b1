package dev.latchkey.provider.outbound;

import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.net.IpRanges;

/** Which addresses a URL from a tenant or a client may lead to. */
public record AddressPolicy(IpRanges allowed) {
    /** Parsed for the first call rather than at start. */
    private static final class Ranges {
        /** The IANA special-purpose registries, multicast, and the IPv6 ranges that embed an IPv4 address. */
        private static final IpRanges SPECIAL = IpRanges.parse("""
            0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 192.0.2.0/24
            192.88.99.0/24 192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/3
            2001::/23 2001:db8::/32 2002::/16 3fff::/20""");

        /** Azure serves its instance services here, although the address is a public one. */
        private static final IpRanges CLOUD_INTERNAL = IpRanges.parse("168.63.129.16");

        private static final IpRanges UNICAST = IpRanges.parse("0.0.0.0/0 2000::/3");

        static boolean isPublic(IpAddress address) {
            return UNICAST.contains(address) && !SPECIAL.contains(address) && !CLOUD_INTERNAL.contains(address);
        }
    }

    /** Public addresses over TLS, and the operator's own ranges with or without it. */
    public boolean permits(IpAddress address, boolean tls) {
        return allowed.contains(address) || (tls && Ranges.isPublic(address));
    }
}
